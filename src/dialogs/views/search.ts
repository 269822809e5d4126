import { ebcdic } from '../../kernel/code-page.ts';
import { upperCase } from '../../kernel/text.ts';
import { sleep, type Work } from '../../kernel/work.ts';
import { DialogError, info, type Message } from '../message.ts';

const LINES_PER_TURN = 20_000;
const OPERAND = /[A-Z]?'(?:[^']|'')*'[A-Z]?(?= |$)|[A-Z]?"[^"]*"[A-Z]?(?= |$)|[^ ]+/gi;
const DIRECTIONS = ['NEXT', 'PREV', 'FIRST', 'LAST', 'ALL'] as const;
const BOUNDARIES = ['CHARS', 'WORD', 'PREFIX', 'SUFFIX'] as const;
const ABBREVIATIONS: Readonly<Record<string, string>> = { PRE: 'PREFIX', SUF: 'SUFFIX' };

export interface Lines {
  readonly count: number;
  line(index: number): string;
}

/** A place in the data. Both count from 0; line -1 is above the first. */
export interface Spot {
  readonly line: number;
  readonly column: number;
}

interface SearchString {
  readonly text: string;
  /** A C or X string is taken exactly; others match either case. */
  readonly isExact: boolean;
}

/** The operands of FIND or CHANGE. */
export interface Search extends SearchString {
  readonly replacement: SearchString | undefined;
  readonly direction: (typeof DIRECTIONS)[number];
  readonly boundary: (typeof BOUNDARIES)[number];
  /** A match lies in these columns, counted from 0 with the end left out. */
  readonly from: number;
  readonly to: number;
  /** For messages: `CHARS 'ABC'`. */
  readonly label: string;
}

/** `stringCount` is 1 for FIND and 2 for CHANGE. A string of `*` repeats the one in `previous`. */
export function parseSearch(operands: string, stringCount: 1 | 2, previous: Search | undefined): Search {
  const rest: string[] = [...(operands.match(OPERAND) ?? [])];
  const takeKeyword = <Keyword extends string>(keywords: readonly Keyword[]): Keyword | undefined => {
    const spelled = rest.map((each) => ABBREVIATIONS[upperCase(each)] ?? upperCase(each));
    const index = spelled.findLastIndex((each) => keywords.includes(each as Keyword));
    if (index < 0 || rest.length <= stringCount) return undefined;
    rest.splice(index, 1);
    return spelled[index] as Keyword;
  };
  const direction = takeKeyword(DIRECTIONS) ?? 'NEXT';
  const boundary = takeKeyword(BOUNDARIES) ?? 'CHARS';
  const [first, second] = rest.splice(0, stringCount);
  if (!first || (stringCount === 2 && !second)) {
    throw new DialogError(
      'Required string missing',
      stringCount === 1 ? 'FIND needs a string.' : 'CHANGE needs two strings.',
    );
  }
  if (rest.length > 2 || rest.some((each) => !/^0*[1-9]\d{0,4}$/.test(each))) {
    throw new DialogError(
      'Put string in quotes',
      `${rest.join(' ')} is not NEXT, PREV, FIRST, LAST, ALL, WORD, PREFIX, SUFFIX or a column. Quote a string that has blanks.`,
    );
  }
  const { text, isExact } = first === '*' && previous ? previous : parseString(first);
  if (text === '') throw new DialogError('Required string missing', 'The string to find cannot be empty.');
  const replacement = (second === '*' && previous?.replacement) || (second ? parseString(second) : undefined);
  const [left, right] = rest.map(Number).sort((a, b) => a - b);
  const from = left ? left - 1 : 0;
  const to = right ?? (left ? from + text.length : Infinity);
  const label = `${boundary} ${/^x'|'x$/i.test(first) ? upperCase(first) : `'${isExact ? text : upperCase(text)}'`}`;
  return { text, isExact, replacement, direction, boundary, from, to, label };
}

function parseString(operand: string): SearchString {
  const [, before = '', quote, body, after = ''] = /^([A-Z]?)(['"])(.*)\2([A-Z]?)$/i.exec(operand) ?? [];
  if (body === undefined) {
    if (/^['"]/.test(operand)) throw new DialogError('Incomplete string', `${operand} has no closing quote.`);
    return { text: operand, isExact: false };
  }
  const kind = upperCase(before + after);
  if (kind === 'X') {
    if (/^([0-9A-F]{2})+$/i.test(body)) return { text: ebcdic.decode(Buffer.from(body, 'hex')), isExact: true };
    throw new DialogError('Invalid hex string', 'A hexadecimal string is pairs of the digits 0-9 and A-F.');
  }
  if (!['', 'T', 'C'].includes(kind)) {
    throw new DialogError('String type not simulated', `The lab has text, C and X strings, but not ${kind} strings.`);
  }
  return { text: quote === "'" ? body.replaceAll("''", "'") : body, isExact: kind === 'C' };
}

/** The columns at which the string begins in a line, from left to right and without overlap. */
export function matchesIn(line: string, search: Search): number[] {
  const [haystack, needle] = search.isExact ? [line, search.text] : [upperCase(line), upperCase(search.text)];
  const columns: number[] = [];
  for (let at = haystack.indexOf(needle, search.from); at >= 0 && at + needle.length <= search.to;) {
    const [opens, closes] = [line[at - 1], line[at + needle.length]].map((each) => !/[A-Za-z0-9@#$]/.test(each ?? ' '));
    const fits = { CHARS: true, WORD: opens && closes, PREFIX: opens && !closes, SUFFIX: !opens && closes }[
      search.boundary
    ];
    if (fits) columns.push(at);
    at = haystack.indexOf(needle, at + (fits ? needle.length : 1));
  }
  return columns;
}

/** Visits each line in turn, letting other tasks run now and then. Stops when `visit` returns true. */
export function* scanLines(first: number, step: 1 | -1, count: number, visit: (index: number) => boolean): Work {
  for (let index = first; index >= 0 && index < count && !visit(index); index += step) {
    if (index % LINES_PER_TURN === LINES_PER_TURN - 1) yield* sleep(0);
  }
}

export interface Finding {
  readonly spot: Spot | undefined;
  readonly message: Message;
}

/** FIND and RFIND over any lines. After the end is reached, the next RFIND starts again from the other end. */
export class Finder {
  search: Search | undefined;
  /** The string last found, which the view highlights. */
  found: Spot | undefined;
  #hasReachedEnd = false;

  /** Looks for the first match after `after`, or for a backward search the last before it. */
  *find(lines: Lines, search: Search, after: Spot): Work<Finding> {
    const { direction, label } = (this.search = search);
    const isBackward = goesBackward(search);
    const isWhole = direction !== 'NEXT' && direction !== 'PREV';
    const start = isWhole ? { line: isBackward ? lines.count : -1, column: 0 } : after;
    let spot: Spot | undefined;
    let total = 0;
    const firstLine = Math.max(isBackward ? -1 : 0, Math.min(start.line, lines.count - Number(isBackward)));
    yield* scanLines(firstLine, isBackward ? -1 : 1, lines.count, (line) => {
      const all = matchesIn(lines.line(line), search);
      const columns =
        line !== start.line ? all : all.filter((each) => (isBackward ? each < start.column : each > start.column));
      if (columns.length > 0) spot ??= { line, column: columns.at(isBackward ? -1 : 0)! };
      total += columns.length;
      return spot !== undefined && direction !== 'ALL';
    });
    this.found = spot;
    this.#hasReachedEnd = !spot;
    if (spot) {
      const short = direction === 'ALL' ? `${total} ${label}` : `${label} found`;
      return {
        spot,
        message: info(fitShort(short), `${label} is on line ${spot.line + 1}, in column ${spot.column + 1}.`),
      };
    }
    const coveredAll = isBackward ? start.line >= lines.count : start.line < 0;
    if (coveredAll) return { spot, message: info(fitShort(`No ${label} found`), `${label} is nowhere in the data.`) };
    const end = isBackward ? 'Top' : 'Bottom';
    return {
      spot,
      message: info(`*${end} of data reached*`, `${label} was not found. RFIND goes on from the other end.`),
    };
  }

  /** The search that RFIND or RCHANGE makes of an earlier one. */
  repeatOf(search: Search | undefined): Search {
    if (!search) throw new DialogError('Enter a FIND command', 'RFIND and RCHANGE repeat an earlier FIND or CHANGE.');
    const directions = this.#hasReachedEnd ? (['FIRST', 'LAST'] as const) : (['NEXT', 'PREV'] as const);
    return { ...search, direction: directions[goesBackward(search) ? 1 : 0] };
  }
}

function goesBackward({ direction }: Search): boolean {
  return direction === 'PREV' || direction === 'LAST';
}

/** A short message has 24 characters at most, so a long string is cut. */
export function fitShort(message: string): string {
  const excess = message.length - 24;
  const close = message.lastIndexOf("'");
  return excess <= 0 ? message : message.slice(0, Math.max(0, close - excess)) + message.slice(close);
}
