import { Refusal } from '../../kernel/refusal.ts';
import { type Attribute, DEFAULT_ATTRIBUTES, parseAttribute } from './attributes.ts';
import { type Keylist, KEYLISTS } from './keylists.ts';
import { compileLogic, type Logic } from './logic.ts';
import { PanelFault, type SourceLine, Tokens } from './syntax.ts';

const MAX_BODY_LINES = 22;
const MAX_BODY_WIDTH = 80;

export interface PullDown {
  readonly title: string;
  readonly choices: readonly { readonly text: string; readonly command: string }[];
}

export interface Panel {
  readonly name: string;
  readonly keylist: Keylist;
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly pullDowns: readonly PullDown[];
  readonly body: readonly string[];
  /** With `EXPAND(//)`, `/-/` in the body grows into as many dashes as fill the screen's width. */
  readonly expander: string | undefined;
  /** The layout of a table's rows, or the name of a variable that holds it. */
  readonly model: string | undefined;
  readonly init: Logic;
  readonly proc: Logic;
  /** The help panel for a field, by the field's name. */
  readonly fieldHelp: ReadonlyMap<string, string>;
}

interface Section {
  readonly name: string;
  readonly header: Tokens;
  readonly lines: SourceLine[];
}

const SECTION_NAMES = ['PANEL', 'ATTR', 'ABC', 'BODY', 'MODEL', 'INIT', 'PROC', 'HELP'];

export function parsePanel(name: string, source: string): Panel {
  try {
    return assemble(name, splitSections(source));
  } catch (fault) {
    throw fault instanceof PanelFault ? new Refusal(`Panel ${name}, ${fault.message}.`) : fault;
  }
}

function splitSections(source: string): Section[] {
  const sections: Section[] = [];
  const lines = source.split(/\r?\n/);
  for (const [index, text] of lines.entries()) {
    const line = { number: index + 1, text };
    const [, name, rest] = /^\)([A-Z]+)(.*)$/.exec(text) ?? [];
    if (name === 'END') return sections;
    if (name && !SECTION_NAMES.includes(name)) throw new PanelFault(line.number, `)${name} is not a section`);
    if (name) sections.push({ name, header: new Tokens({ ...line, text: rest! }), lines: [] });
    else if (sections.length > 0) sections.at(-1)!.lines.push(line);
    else if (new Tokens(line).peek()) throw new PanelFault(line.number, 'text stands before the first section');
  }
  throw new PanelFault(lines.length, ')END is missing');
}

function assemble(name: string, sections: readonly Section[]): Panel {
  const section = (wanted: string): Section | undefined => sections.find((each) => each.name === wanted);
  const body = section('BODY');
  if (!body) throw new PanelFault(1, ')BODY is missing');
  const misfit = body.lines[MAX_BODY_LINES] ?? body.lines.find(({ text }) => text.length > MAX_BODY_WIDTH);
  if (misfit)
    throw new PanelFault(misfit.number, `a body has at most ${MAX_BODY_LINES} lines of ${MAX_BODY_WIDTH} columns`);
  const fieldHelp = statementsOf(section('HELP')).map((tokens): [string, string] => {
    const keywords = tokens.keywords(['FIELD', 'PANEL']);
    return [keywords.get('FIELD') ?? '', keywords.get('PANEL') ?? ''];
  });
  return {
    name,
    keylist: readKeylist(section('PANEL')),
    attributes: readAttributes(section('ATTR')),
    pullDowns: sections.filter((each) => each.name === 'ABC').map(readPullDown),
    body: body.lines.map(({ text }) => text),
    expander: body.header.keywords(['EXPAND']).get('EXPAND')?.[0],
    model: section('MODEL')?.lines[0]?.text,
    init: compileLogic(section('INIT')?.lines ?? []),
    proc: compileLogic(section('PROC')?.lines ?? []),
    fieldHelp: new Map(fieldHelp),
  };
}

function statementsOf(section: Section | undefined): Tokens[] {
  return (section?.lines ?? []).map((line) => new Tokens(line)).filter((tokens) => tokens.peek() !== undefined);
}

function readKeylist(section: Section | undefined): Keylist {
  const name = section?.header.keywords(['KEYLIST']).get('KEYLIST') ?? 'PLAIN';
  if (Object.hasOwn(KEYLISTS, name)) return KEYLISTS[name]!;
  throw section!.header.fault(`KEYLIST(${name}) is not one of ${Object.keys(KEYLISTS).join(', ')}`);
}

function readAttributes(section: Section | undefined): Map<string, Attribute> {
  const defaults = section?.header.keywords(['DEFAULT']).get('DEFAULT') ?? '%+_';
  if (defaults.length !== DEFAULT_ATTRIBUTES.length) throw section!.header.fault('DEFAULT takes three characters');
  const attributes = new Map([...defaults].map((character, index) => [character, DEFAULT_ATTRIBUTES[index]!]));
  for (const tokens of statementsOf(section)) {
    const character = tokens.next();
    if (character.length !== 1) throw tokens.fault(`${character} is not a single attribute character`);
    attributes.set(character, parseAttribute(tokens));
  }
  return attributes;
}

/** `)ABC DESC(title)`, then a line `PDC DESC(text) ACTION RUN(command)` for each choice. */
function readPullDown(section: Section): PullDown {
  const choices = statementsOf(section).map((tokens) => {
    const keywords = tokens.keywords(['PDC', 'DESC', 'ACTION', 'RUN']);
    const [text, command] = [keywords.get('DESC'), keywords.get('RUN')];
    if (!text || !command) throw tokens.fault('a choice needs DESC and ACTION RUN');
    return { text, command };
  });
  return { title: section.header.keywords(['DESC']).get('DESC') ?? '', choices };
}

/** Parses each panel when it is first displayed. */
export class PanelLibrary {
  readonly #read: (name: string) => string;
  readonly #panels = new Map<string, Panel>();

  constructor(read: (name: string) => string) {
    this.#read = read;
  }

  get(name: string): Panel {
    let panel = this.#panels.get(name);
    if (!panel) this.#panels.set(name, (panel = parsePanel(name, this.#read(name))));
    return panel;
  }
}
