import { LEGEND_ROWS } from '../../screen/image.ts';
import type { Canvas } from '../canvas.ts';

const KEYS_PER_ROW = 6;
const KEY_WIDTH = 13;

/** The command of each function key, which its legend shows too. PF13 to PF24 repeat PF1 to PF12. */
export type Keylist = Readonly<Record<number, string>>;

const SCROLLING = { 7: 'Up', 8: 'Down', 10: 'Left', 11: 'Right' };

/** No list has more than ten keys, which leaves the end of the last row to a 24-row terminal's status. */
export const KEYLISTS: Readonly<Record<string, Keylist>> = {
  MENU: { 1: 'Help', 3: 'Exit', 10: 'Actions', 12: 'Cancel' },
  PLAIN: { 1: 'Help', 3: 'Exit', 12: 'Cancel' },
  LIST: { 1: 'Help', 3: 'Exit', ...SCROLLING, 12: 'Cancel' },
  BROWSE: { 1: 'Help', 3: 'Exit', 5: 'Rfind', ...SCROLLING, 12: 'Cancel' },
  EDIT: { 1: 'Help', 3: 'Exit', 5: 'Rfind', 6: 'Rchange', ...SCROLLING, 12: 'Cancel' },
  SDSF: { 1: 'Help', 3: 'End', ...SCROLLING, 12: 'Retrieve' },
  SDSFTEXT: { 1: 'Help', 3: 'End', 5: 'Rfind', ...SCROLLING, 12: 'Retrieve' },
};

export function commandOfKey(keylist: Keylist, number: number): string | undefined {
  return keylist[((number - 1) % 12) + 1]?.toUpperCase();
}

export function drawLegend(canvas: Canvas, keylist: Keylist): void {
  for (const [index, [number, label]] of Object.entries(keylist).entries()) {
    const row = canvas.rows - LEGEND_ROWS + Math.floor(index / KEYS_PER_ROW);
    canvas.text(row, 1 + (index % KEYS_PER_ROW) * KEY_WIDTH, `${`F${number}`.padStart(3)}=${label}`, {
      colour: 'blue',
    });
  }
}
