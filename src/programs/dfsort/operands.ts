import { ICE, SortFault } from './messages.ts';

const MAX_NESTING = 50;
const WORD = /(?:[^,;()=']|'[^']*')*/y;

/** `EQUALS` is a word, `(1,5)` a list, and `FIELDS=(1,5)` or `FIELDS(1,5)` a word with a list. */
export interface Operand {
  readonly word: string;
  readonly items: readonly Operand[] | undefined;
  readonly offset: number;
}

export function parseOperands(text: string): Operand[] {
  let offset = 0;

  function take(characters: string): boolean {
    const isNext = offset < text.length && characters.includes(text[offset]!);
    if (isNext) offset++;
    return isNext;
  }

  function list(depth: number): Operand[] {
    const items = [operand(depth)];
    while (take(',;')) items.push(operand(depth));
    return items;
  }

  function operand(depth: number): Operand {
    if (depth > MAX_NESTING) throw new SortFault(`PLX041E MORE THAN ${MAX_NESTING} LEVELS OF PARENTHESES`, offset);
    const start = offset;
    WORD.lastIndex = offset;
    const word = WORD.exec(text)![0];
    offset += word.length;
    const hasValue = take('=');
    if (!take('(')) return { word, items: hasValue ? [operand(depth + 1)] : undefined, offset: start };
    const items = list(depth + 1);
    if (!take(')')) throw new SortFault(ICE.syntax, offset);
    return { word, items, offset: start };
  }

  const operands = list(0);
  if (offset < text.length) throw new SortFault(ICE.syntax, offset);
  return operands;
}
