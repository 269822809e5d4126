import { expect, test } from 'vitest';
import { Canvas } from '../../src/dialogs/canvas.ts';
import { parseKeyName } from '../../src/screen/actions.ts';
import { screenRows } from '../../src/screen/fields.ts';
import { Keyboard } from '../../src/screen/keyboard.ts';

/** Row 1 has a text field and a numeric one; row 2 a text field and a hidden one. Each is four long. */
function form() {
  const canvas = new Canvas({ rows: 3, columns: 16 });
  const input = (row: number, column: number, value: string, look = {}) =>
    canvas.input(row, column, { length: 4, value, look, accept: () => undefined });
  canvas.label(0, 1, 'A', {});
  input(0, 3, 'AB');
  input(0, 10, '', { numeric: true });
  input(1, 3, '');
  input(1, 10, '', { hidden: true });
  canvas.placeCursor({ row: 0, column: 3 });
  return new Keyboard(canvas.image);
}

/** `<Tab>` is a key, `{text}` a paste, and anything else is typed. */
function press(keyboard: Keyboard, keys: string) {
  const actions = [...keys.matchAll(/<(\w+)>|\{([^}]*)\}|[^<{]+/g)].map(([text, key, pasted]) =>
    key ? parseKeyName(key)! : ({ kind: pasted === undefined ? 'type' : 'paste', text: pasted ?? text } as const),
  );
  return actions.map((action) => keyboard.press(action)).at(-1);
}

/** The first two rows, with | before the cursor. */
function picture({ image }: Keyboard) {
  const text = screenRows(image).join('');
  const marked = `${text.slice(0, image.cursor)}|${text.slice(image.cursor)}`;
  const cut = image.cursor < 16 ? 17 : 16;
  return `${marked.slice(0, cut).trimEnd()}/${marked.slice(cut).trimEnd()}`;
}

test.each([
  ['X', ' A X|B/', undefined],
  ['WXYZ12', ' A WXYZ   12|/', undefined],
  ['<Tab><Tab>X', ' A AB/   X|', undefined],
  ['<Backtab>SE<Backtab>', ' A AB/          |', undefined],
  ['<Right><Newline>', ' A AB/   |', undefined],
  ['<Down><Right><Home>', ' A |AB/', undefined],
  ['<FieldEnd>C', ' A ABC|/', undefined],
  ['<Delete>', ' A |B/', undefined],
  ['<Right><Backspace><Backspace>', ' A |B/', undefined],
  ['<Right><EraseEOF>', ' A A|/', undefined],
  ['<Insert>XY', ' A XY|AB/', undefined],
  ['<Insert>XYZ', ' A XY|AB/', 'overflow'],
  ['<Insert><Reset>X', ' A X|B/', undefined],
  ['<Left>X<Tab>Y', ' A| AB/', 'protected'],
  ['<Left>X<Reset><Tab>Y', ' A Y|B/', undefined],
  ['<Tab>1A', ' A AB     1|/', 'numeric'],
  ['€', ' A |AB/', 'character'],
  ['\x1b[2J', ' A |AB/', 'character'],
  ['{XY\nZ\n}', ' A XY/   Z|', undefined],
  ['{TOO LONG\nZ}', ' A TOO|/', 'paste'],
  ['{X\nY\nZ}', ' A XB/   Y|', 'paste'],
])('%j gives %j', (keys, expected, lock) => {
  const keyboard = form();
  press(keyboard, keys);
  expect([picture(keyboard), keyboard.lock]).toEqual([expected, lock]);
});

test('Enter sends only the changed fields, hidden ones too, and text stays in the column where it was typed', () => {
  expect(press(form(), '<Down><Right><Right>X<Tab>KEY<Enter>')).toEqual({
    key: 'Enter',
    cursor: 29,
    fields: [
      { address: 19, text: '  X' },
      { address: 26, text: 'KEY' },
    ],
  });
});

test('Clear and PA1 send no fields, and until the answer comes not even Reset unlocks the keyboard', () => {
  for (const key of ['Clear', 'PA1']) {
    const keyboard = form();
    expect(press(keyboard, `X<${key}>`)).toMatchObject({ key, fields: [] });
    expect([press(keyboard, '<Reset><Enter>'), keyboard.lock]).toEqual([undefined, 'system']);
  }
});
