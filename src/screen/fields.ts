import { fromCell, glyphOf } from './cells.ts';
import { type Attention, HIDDEN, MODIFIED, PROTECTED, type ScreenImage } from './image.ts';

export interface Field {
  /** The cell that holds the attribute. */
  readonly attributeAddress: number;
  /** The first cell of data. Addresses within a field wrap round the end of the screen. */
  readonly start: number;
  readonly length: number;
  readonly attribute: number;
}

export function wrapAddress({ characters }: ScreenImage, address: number): number {
  return ((address % characters.length) + characters.length) % characters.length;
}

export function fieldsOf(image: ScreenImage): Field[] {
  const starts: number[] = [];
  image.attributes.forEach((attribute, address) => attribute && starts.push(address));
  return starts.map((attributeAddress, index) => ({
    attributeAddress,
    start: wrapAddress(image, attributeAddress + 1),
    length: wrapAddress(image, (starts[index + 1] ?? starts[0]!) - attributeAddress - 1),
    attribute: image.attributes[attributeAddress]!,
  }));
}

export function inputFieldsOf(image: ScreenImage): Field[] {
  return fieldsOf(image).filter(({ attribute, length }) => !(attribute & PROTECTED) && length > 0);
}

/** The address of the attribute that governs a cell, or undefined on a screen without fields. */
export function attributeAddressOf(image: ScreenImage, address: number): number | undefined {
  for (let back = 0; back < image.attributes.length; back++) {
    const candidate = wrapAddress(image, address - back);
    if (image.attributes[candidate]) return candidate;
  }
  return undefined;
}

export function addressesOf(image: ScreenImage, { start, length }: Field): number[] {
  return Array.from({ length }, (_, offset) => wrapAddress(image, start + offset));
}

export function modifiedFields(image: ScreenImage): Attention['fields'] {
  return fieldsOf(image)
    .filter(({ attribute }) => attribute & MODIFIED)
    .map((field) => {
      const cells = addressesOf(image, field).map((address) => image.characters[address]!);
      return { address: field.start, text: String.fromCharCode(...cells.filter((cell) => cell !== 0).map(fromCell)) };
    });
}

/** Calls `visit` for each cell of a row with what shows there and the address of the attribute that governs it. */
export function forEachCell(
  image: ScreenImage,
  row: number,
  visit: (glyph: string, address: number, attributeAddress: number | undefined) => void,
): void {
  let governing = attributeAddressOf(image, row * image.columns);
  for (let address = row * image.columns; address < (row + 1) * image.columns; address++) {
    if (image.attributes[address]) governing = address;
    const isBlank = governing !== undefined && (governing === address || image.attributes[governing]! & HIDDEN);
    visit(isBlank ? ' ' : glyphOf(image.characters[address]!), address, governing);
  }
}

/** What a person sees, a string for each row. */
export function screenRows(image: ScreenImage): string[] {
  return Array.from({ length: image.rows }, (_, row) => {
    let text = '';
    forEachCell(image, row, (glyph) => (text += glyph));
    return text;
  });
}
