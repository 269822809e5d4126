import { ebcdic, EBCDIC_BLANK } from '../../kernel/code-page.ts';
import { digitAt, digitCount, type Field, isDecimal, isNegative } from './fields.ts';
import { ICE, notSimulated, SortFault } from './messages.ts';
import type { Operand } from './operands.ts';

/** Below, at or above zero as the record's field is lower than, equal to or higher than what it is compared with. */
export type Ordering = (bytes: Uint8Array, record: number) => number;

export interface StringConstant {
  readonly bytes: Uint8Array;
  readonly padding: number;
}

export function stringConstant({ word, offset }: Operand): StringConstant | undefined {
  const text = /^C'((?:[^']|'')+)'$/.exec(word)?.[1];
  if (text) return { bytes: ebcdic.encode(text.replaceAll("''", "'")), padding: EBCDIC_BLANK };
  const digits = /^X'((?:[0-9A-F]{2})+)'$/.exec(word)?.[1];
  if (digits) return { bytes: Buffer.from(digits, 'hex'), padding: 0 };
  if (/^(B'|Y'|DATE\d|&DATE\d|(NUM|UC|LC|MC|UN|LN|MN)$)/.test(word))
    throw notSimulated(`THE TEST OR CONSTANT ${word}`, offset);
  return undefined;
}

/** The constant is cut or padded to the field: a string on the right, a decimal number on the left. */
export function againstConstant(field: Field, operand: Operand): Ordering {
  const isBytes = field.format === 'CH' || field.format === 'BI';
  const constant = stringConstant(operand);
  if (constant && isBytes) {
    const fitted = new Uint8Array(field.length).fill(constant.padding);
    fitted.set(constant.bytes.subarray(0, field.length));
    return (bytes, record) => compareBytes(bytes, record + field.offset, field.length, fitted, 0, field.length);
  }
  const [, sign, digits] = /^([+-]?)(\d+)$/.exec(operand.word) ?? [];
  if (!constant && !digits) throw new SortFault(ICE.syntax, operand.offset);
  if (!digits || field.format === 'CH' || (field.format === 'BI' && sign === '-')) {
    throw new SortFault(ICE.comparison, operand.offset);
  }
  const value = isDecimal(field)
    ? signedRank(BigInt(`0x${digits.slice(-digitCount(field))}`), sign === '-')
    : BigInt(`${sign === '-' ? '-' : ''}${digits}`);
  return (bytes, record) => Number(rankOf(field, bytes, record) - value);
}

export function againstField(left: Field, right: Field, offset: number): Ordering {
  const families = [left, right].map((field) =>
    isDecimal(field) ? 'decimal' : field.format === 'FI' ? 'FI' : 'bytes',
  );
  if (families[0] !== families[1] || right.format === 'SS') throw new SortFault(ICE.comparison, offset);
  if (families[0] !== 'bytes')
    return (bytes, record) => Number(rankOf(left, bytes, record) - rankOf(right, bytes, record));
  if (left.length !== right.length && (left.format === 'BI' || right.format === 'BI')) {
    throw notSimulated('COMPARING A BI FIELD WITH ONE OF ANOTHER LENGTH', offset);
  }
  return (bytes, record) =>
    compareBytes(bytes, record + left.offset, left.length, bytes, record + right.offset, right.length);
}

/** The shorter side is padded with blanks. */
function compareBytes(
  a: Uint8Array,
  aStart: number,
  aLength: number,
  b: Uint8Array,
  bStart: number,
  bLength: number,
): number {
  for (let index = 0; index < Math.max(aLength, bLength); index++) {
    const difference =
      (index < aLength ? a[aStart + index]! : EBCDIC_BLANK) - (index < bLength ? b[bStart + index]! : EBCDIC_BLANK);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** A number that orders as the field does. Decimal digits are read as hexadecimal ones, which keeps their order. */
function rankOf(field: Field, bytes: Uint8Array, record: number): bigint {
  let value = 0n;
  if (isDecimal(field)) {
    for (let index = 0; index < digitCount(field); index++)
      value = (value << 4n) | BigInt(digitAt(field, bytes, record, index));
    return signedRank(value, isNegative(field, bytes, record));
  }
  for (let index = 0; index < field.length; index++)
    value = (value << 8n) | BigInt(bytes[record + field.offset + index]!);
  return field.format === 'FI' ? BigInt.asIntN(field.length * 8, value) : value;
}

/** With SZERO, DFSORT's default, minus zero is lower than plus zero. */
function signedRank(magnitude: bigint, negative: boolean): bigint {
  return negative ? -magnitude - 1n : magnitude;
}
