import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { InputDecoder, type InputEvent } from '../../src/terminal/input-decoder.ts';
import { DEFAULT_KEYMAP, loadKeymap } from '../../src/terminal/keymap.ts';
import { loadTheme } from '../../src/terminal/theme.ts';
import { scratchFile } from '../support/folders.ts';

function decode(...chunks: string[]) {
  vi.useFakeTimers();
  const events: InputEvent[] = [];
  const decoder = new InputDecoder((event) => events.push(event));
  for (const chunk of chunks) decoder.feed(chunk);
  vi.runAllTimers();
  vi.useRealTimers();
  return events;
}

const SEQUENCES = [
  ['\x1bOP', 'PF(1)'],
  ['\x1b[[E', 'PF(5)'],
  ['\x1b[24~', 'PF(12)'],
  ['\x1b[1;2R', 'PF(15)'],
  ['\x1bO2R', 'PF(15)'],
  ['\x1b[24;2~', 'PF(24)'],
  ['\x1b[34~', 'PF(20)'],
  ['\x1b3', 'PF(3)'],
  ['\x1b#', 'PF(15)'],
  ['\x1b[5~', 'PF(7)'],
  ['\x1b[6~', 'PF(8)'],
  ['\x1bOM', 'Enter'],
  ['\x1b[Z', 'Backtab'],
  ['\x1b[3~', 'Delete'],
  ['\x7f', 'Backspace'],
  ['\x10', 'PA(1)'],
  ['\x0c', 'Clear'],
];

test('each key is understood, wherever its bytes are split', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...SEQUENCES)), fc.nat(), (keys, place) => {
      const bytes = keys.map(([sequence]) => sequence).join('');
      const cut = place % (bytes.length + 1);
      const actions = decode(bytes.slice(0, cut), bytes.slice(cut)).map(
        (event) => event.kind === 'key' && DEFAULT_KEYMAP.get(event.name),
      );
      expect(actions).toEqual(keys.map(([, action]) => action));
    }),
  );
});

test('a paste is text whatever it holds, a click has its place, and a lone Escape is a key', () => {
  expect(decode('a\x1b[200~one\r\x1bORtw', 'o\x1b[201~\x1b[<0;5;3M\x1b[<0;5;3m\x1b[<64;1;1M\x1b')).toEqual([
    { kind: 'type', text: 'a' },
    { kind: 'paste', text: 'one\r\x1bORtwo' },
    { kind: 'click', row: 2, column: 4 },
    { kind: 'key', name: 'escape' },
  ]);
});

test('a keymap file adds, changes and removes keys, even as Notepad saves it', async () => {
  const file = scratchFile(
    'keymap.json',
    Buffer.from('\ufeff{\r\n"Ctrl+G": "PF(3)", "end": "EraseEOF", "ctrl+c": null\r\n}', 'utf16le'),
  );
  const keymap = await loadKeymap(file);
  expect(['ctrl+g', 'end', 'ctrl+c', 'f3'].map((key) => keymap.get(key))).toEqual([
    'PF(3)',
    'EraseEOF',
    undefined,
    'PF(3)',
  ]);
});

test.each([
  [loadKeymap, '{\n"f1": "PF(99)"\n}', 'line 2: f1 is not given an action'],
  [loadKeymap, '{\n\n"hyper+x": "Tab"\n}', 'line 3: hyper+x is not a key'],
  [loadKeymap, '{\n"f1": "Tab",\n}', 'line 3: it is not valid JSON'],
  [loadTheme, '{\n"background": "\\u001b[2J"}', 'line 2: background must be a colour'],
  [loadTheme, '{ "background": "#000000", "colours": {} }', 'colours.blue is missing'],
])('a faulty file is refused with its line: %#', async (load, content, message) => {
  await expect(load(scratchFile('a.json', content))).rejects.toThrow(message);
});
