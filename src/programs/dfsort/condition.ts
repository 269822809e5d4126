import { againstConstant, againstField, stringConstant } from './comparisons.ts';
import { type Field, type Format, takeField } from './fields.ts';
import { ICE, notSimulated, SortFault } from './messages.ts';
import type { Operand } from './operands.ts';

const MAX_COMPARE_LENGTH = 256;

export type Predicate = (bytes: Uint8Array, record: number) => boolean;

export interface Condition {
  readonly holds: Predicate;
  readonly fields: readonly Field[];
}

const RELATIONS = new Map<string, (order: number) => boolean>([
  ['EQ', (order) => order === 0],
  ['NE', (order) => order !== 0],
  ['GT', (order) => order > 0],
  ['GE', (order) => order >= 0],
  ['LT', (order) => order < 0],
  ['LE', (order) => order <= 0],
]);

const isAnd = (item: Operand | undefined): boolean => item?.word === 'AND' || item?.word === '&';
const isOr = (item: Operand | undefined): boolean => item?.word === 'OR' || item?.word === '|';

/** Compiles the items of COND=( ) once. AND binds tighter than OR. */
export function compileCondition(operands: readonly Operand[], common: Format | undefined): Condition {
  const fields: Field[] = [];

  function expression(list: readonly Operand[]): Predicate {
    const items = [...list];
    const alternatives: Predicate[][] = [[term(items, list[0]!)]];
    for (let joiner = items.shift(); joiner; joiner = items.shift()) {
      if (isOr(joiner)) alternatives.push([]);
      else if (!isAnd(joiner)) throw new SortFault(ICE.syntax, joiner.offset);
      alternatives.at(-1)!.push(term(items, joiner));
    }
    return (bytes, record) => alternatives.some((terms) => terms.every((holds) => holds(bytes, record)));
  }

  function term(items: Operand[], before: Operand): Predicate {
    if (items.length === 0) throw new SortFault(ICE.syntax, before.offset);
    if (items[0]!.word === '' && items[0]!.items) return expression(items.shift()!.items!);
    const field = compareField(items);
    const [relation, right] = [items.shift(), items[0]];
    if (relation && /^(ALL|SOME|NONE|NOT(ALL|SOME|NONE)|BN?[OMZ])$/.test(relation.word)) {
      throw notSimulated('A BIT TEST', relation.offset);
    }
    const test = relation && RELATIONS.get(relation.word);
    if (!test || !right) throw new SortFault(ICE.syntax, (relation ?? before).offset);
    if (field.format === 'SS') return substringTest(field, relation, items.shift()!);
    const isField = /^\d+$/.test(right.word) && items.length > 1 && !isAnd(items[1]) && !isOr(items[1]);
    const order = isField
      ? againstField(field, compareField(items), right.offset)
      : againstConstant(field, items.shift()!);
    return (bytes, record) => test(order(bytes, record));
  }

  function compareField(items: Operand[]): Field {
    const { offset } = items[0]!;
    const field = takeField(items, common, ICE.comparisonField);
    if (field.format !== 'SS' && field.length > MAX_COMPARE_LENGTH) throw new SortFault(ICE.comparisonField, offset);
    fields.push(field);
    return field;
  }

  const only = operands.length === 1 ? operands[0]!.word : '';
  if (only === 'ALL' || only === 'NONE') return { holds: () => only === 'ALL', fields };
  return { holds: expression(operands), fields };
}

/** Looks for the constant in the field, or for the field in the constant when that is the longer. */
function substringTest(field: Field, relation: Operand, operand: Operand): Predicate {
  const constant = stringConstant(operand);
  if (!constant || !['EQ', 'NE'].includes(relation.word)) throw new SortFault(ICE.comparison, relation.offset);
  const text = Buffer.from(constant.bytes);
  return (bytes, record) => {
    const value = Buffer.from(bytes.buffer, bytes.byteOffset + record + field.offset, field.length);
    return (value.length >= text.length ? value.includes(text) : text.includes(value)) === (relation.word === 'EQ');
  };
}
