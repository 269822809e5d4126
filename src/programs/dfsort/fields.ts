import { words } from '../../kernel/text.ts';
import { ICE, notSimulated, SortFault } from './messages.ts';
import type { Operand } from './operands.ts';

const MAX_POSITION = 32_752;
const SIMULATED_FORMATS = ['CH', 'BI', 'FI', 'ZD', 'PD', 'SS'] as const;
const OTHER_FORMATS = words(`AC AQ ASL AST AUF ASF CLO CSF CSL CST CTO D1 D2 FL FS LS OL OT PD0 SFF TS UFF Y2B Y2C Y2D
  Y2P Y2S Y2T Y2U Y2V Y2W Y2X Y2Y Y2Z Y4T Y4U Y4V Y4W Y4X Y4Y`);

export type Format = (typeof SIMULATED_FORMATS)[number];

export interface Field {
  /** From the start of the record, which for a variable record is its RDW. */
  readonly offset: number;
  readonly length: number;
  readonly format: Format;
}

/** Undefined if the operand is not the name of a format. */
export function formatOf(operand: Operand | undefined): Format | undefined {
  if (operand && OTHER_FORMATS.includes(operand.word)) throw notSimulated(`FORMAT ${operand.word}`, operand.offset);
  return SIMULATED_FORMATS.find((format) => format === operand?.word);
}

/** Takes position, length and format off the front of `items`. Without a format there, FORMAT= must give one. */
export function takeField(items: Operand[], common: Format | undefined, badValue: string): Field {
  const [position, length] = items.splice(0, 2);
  const numberOf = (operand: Operand | undefined): number => {
    const offset = (operand ?? position)?.offset;
    if (operand && /^\d+\.\d*$/.test(operand.word)) throw notSimulated('A BIT POSITION OR LENGTH', offset);
    if (!operand || operand.items || !/^\d+$/.test(operand.word)) throw new SortFault(ICE.syntax, offset);
    if (Number(operand.word) < 1 || Number(operand.word) > MAX_POSITION) throw new SortFault(badValue, offset);
    return Number(operand.word);
  };
  const place = { offset: numberOf(position) - 1, length: numberOf(length) };
  const own = formatOf(items[0]);
  const format = own ?? common;
  if (!format) throw new SortFault(ICE.format, (items[0] ?? length)!.offset);
  if (own) items.shift();
  return { ...place, format };
}

export function endOf(fields: readonly Field[]): number {
  return fields.reduce((end, field) => Math.max(end, field.offset + field.length), 0);
}

export function isDecimal({ format }: Field): boolean {
  return format === 'ZD' || format === 'PD';
}

export function digitCount({ format, length }: Field): number {
  return format === 'ZD' ? length : 2 * length - 1;
}

/** DFSORT does not check digits when it compares, so this may be up to 15. */
export function digitAt(field: Field, bytes: Uint8Array, record: number, index: number): number {
  if (field.format === 'ZD') return bytes[record + field.offset + index]! & 0xf;
  const byte = bytes[record + field.offset + (index >> 1)]!;
  return index & 1 ? byte & 0xf : byte >> 4;
}

/** Every odd sign but F is a minus. */
export function isNegative(field: Field, bytes: Uint8Array, record: number): boolean {
  const last = bytes[record + field.offset + field.length - 1]!;
  const sign = field.format === 'ZD' ? last >> 4 : last & 0xf;
  return sign !== 0xf && (sign & 1) === 1;
}
