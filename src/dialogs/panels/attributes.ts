import type { Colour, Highlight } from '../../screen/image.ts';
import type { Look } from '../canvas.ts';
import type { Tokens } from './syntax.ts';

/** What an attribute character in )BODY or )MODEL stands for. */
export interface Attribute {
  readonly type: 'text' | 'input' | 'output' | 'action bar' | 'area';
  readonly look: Look;
  readonly caps?: boolean;
  readonly rightAligned?: boolean;
  /** Fills an empty input field. */
  readonly padding?: string | undefined;
}

const TYPES: Readonly<Record<string, Attribute>> = {
  TEXT: { type: 'text', look: { colour: 'white', bright: true } },
  INPUT: { type: 'input', look: { colour: 'red', bright: true }, caps: true },
  OUTPUT: { type: 'output', look: { colour: 'white', bright: true } },
  // The CUA types, in ISPF's default colours.
  AB: { type: 'action bar', look: { colour: 'white', bright: true } },
  ABSL: { type: 'text', look: { colour: 'blue' } },
  CH: { type: 'text', look: { colour: 'blue', bright: true } },
  ET: { type: 'text', look: { colour: 'turquoise', bright: true } },
  FP: { type: 'text', look: { colour: 'green' } },
  LEF: { type: 'input', look: { colour: 'turquoise', highlight: 'underline' } },
  LI: { type: 'output', look: { colour: 'white' } },
  LID: { type: 'output', look: { colour: 'green' } },
  NEF: { type: 'input', look: { colour: 'turquoise', highlight: 'underline' } },
  NT: { type: 'text', look: { colour: 'green' } },
  PT: { type: 'text', look: { colour: 'blue' } },
  SAC: { type: 'text', look: { colour: 'white' } },
  VOI: { type: 'output', look: { colour: 'turquoise' } },
};

const COLOURS: Readonly<Record<string, Colour>> = {
  BLUE: 'blue',
  RED: 'red',
  PINK: 'pink',
  GREEN: 'green',
  TURQ: 'turquoise',
  YELLOW: 'yellow',
  WHITE: 'white',
};
const HIGHLIGHTS: Readonly<Record<string, Highlight>> = { USCORE: 'underline', REVERSE: 'reverse', BLINK: 'blink' };
const SWITCH = { ON: true, OFF: false };
const KEYWORDS = ['TYPE', 'INTENS', 'COLOR', 'HILITE', 'CAPS', 'JUST', 'PAD', 'NUMERIC', 'AREA', 'EXTEND', 'SCROLL'];

/** For bright text, normal text and input, in the order of `DEFAULT(%+_)`. */
export const DEFAULT_ATTRIBUTES: readonly Attribute[] = [
  TYPES['TEXT']!,
  { type: 'text', look: { colour: 'blue' } },
  TYPES['INPUT']!,
];

export function parseAttribute(tokens: Tokens): Attribute {
  const keywords = tokens.keywords(KEYWORDS);
  const choose = <Value>(keyword: string, choices: Readonly<Record<string, Value>>): Value | undefined => {
    const word = keywords.get(keyword);
    if (word === undefined || Object.hasOwn(choices, word)) return word === undefined ? undefined : choices[word];
    throw tokens.fault(`${keyword}(${word}) is not one of ${Object.keys(choices).join(', ')}`);
  };
  if (choose('AREA', { DYNAMIC: true })) return { type: 'area', look: {} };
  const base = choose('TYPE', TYPES) ?? TYPES['INPUT']!;
  const intensity = choose('INTENS', { HIGH: 'high', LOW: 'low', NON: 'none' });
  const lowColour = base.type === 'input' ? 'green' : 'blue';
  const padding = keywords.get('PAD');
  return {
    type: base.type,
    caps: choose('CAPS', SWITCH) ?? base.caps,
    rightAligned: choose('JUST', { LEFT: false, ASIS: false, RIGHT: true }),
    padding: padding?.length === 1 ? padding : undefined,
    look: {
      colour: choose('COLOR', COLOURS) ?? (intensity === 'low' ? lowColour : base.look.colour),
      highlight: choose('HILITE', HIGHLIGHTS) ?? base.look.highlight,
      bright: intensity ? intensity === 'high' : base.look.bright,
      hidden: intensity === 'none',
      numeric: choose('NUMERIC', SWITCH),
    },
  };
}
