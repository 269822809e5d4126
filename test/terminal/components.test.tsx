import { stripVTControlCharacters } from 'node:util';
import { render } from 'ink-testing-library';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Canvas } from '../../src/dialogs/canvas.ts';
import { StatusLine } from '../../src/terminal/components/status-line.tsx';
import { Workbench } from '../../src/terminal/components/workbench.tsx';
import { DEFAULT_KEYMAP } from '../../src/terminal/keymap.ts';
import { Palette } from '../../src/terminal/palette.ts';
import { createStores } from '../../src/terminal/stores.ts';
import { loadTheme } from '../../src/terminal/theme.ts';

function screen(title: string) {
  const canvas = new Canvas({ rows: 24, columns: 80 });
  canvas.label(0, 1, title, { colour: 'white' });
  canvas.input(3, 14, { length: 8, value: 'SECRET', look: { hidden: true }, accept: () => undefined });
  canvas.text(23, 1, 'F12=Cancel', {});
  canvas.placeCursor({ row: 3, column: 14 });
  return canvas.image;
}

async function mount(Component: typeof Workbench, rows: number, keymap = DEFAULT_KEYMAP) {
  const stores = createStores(
    screen('TITLE'),
    { rows, columns: 80 },
    new Palette(await loadTheme('classic'), 24),
    keymap,
  );
  const { lastFrame, unmount } = render(<Component stores={stores} />);
  onTestFinished(unmount);
  const lines = () =>
    stripVTControlCharacters(lastFrame()!)
      .split('\n')
      .map((line) => line.trimEnd());
  return { stores, lastFrame, lines };
}

test('the workbench shows the screen in its colours, hides hidden fields, and follows its store', async () => {
  const { stores, lastFrame, lines } = await mount(Workbench, 25);
  expect(lines()).toHaveLength(25);
  expect(lastFrame()).toMatch(/38;2;255;255;255mTITLE/);
  expect(lastFrame()).not.toContain('SECRET');
  stores.$screen.set({ image: screen('\x1b[2J NEXT') });
  await vi.waitFor(() => expect(lines()[0]).toBe(' .[2J NEXT'), 10_000);
});

test('the status has a row of its own where there is one, and shares the last row where there is not', async () => {
  expect((await mount(StatusLine, 25)).lines()).toEqual([`${' '.repeat(73)}04/015`]);
  const { stores, lines } = await mount(StatusLine, 24);
  stores.$status.set({ lock: 'system', inserting: true, hint: '' });
  await vi.waitFor(() => expect(lines()).toEqual([' F12=Cancel'.padEnd(60) + 'X SYSTEM INS 04/015']), 10_000);
});

test("the key help lists the user's own keys, over the screen", async () => {
  const { stores, lines } = await mount(Workbench, 24, new Map([['ctrl+g', 'eraseeof']]));
  stores.$showsKeys.set(true);
  await vi.waitFor(
    () => expect(lines().join('\n')).toMatch(/TITLE[^]*│ Ctrl\+G +Erase to the end of the field +│/),
    10_000,
  );
  expect(lines()).toHaveLength(24);
});

test('a window that is too small says what it needs', async () => {
  expect((await mount(Workbench, 20)).lines()).toEqual([
    'This window is 80x20, and Plexlab needs 80x24. Enlarge it to go on.',
  ]);
});
