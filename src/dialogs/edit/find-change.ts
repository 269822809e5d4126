import { plural, upperCase } from '../../kernel/text.ts';
import type { Work } from '../../kernel/work.ts';
import { error, info, type Message } from '../message.ts';
import { Finder, fitShort, matchesIn, parseSearch, scanLines, type Search, type Spot } from '../views/search.ts';
import type { EditBuffer, EditLine } from './buffer.ts';
import type { EditView } from './edit-view.ts';

/**
 * Replaces `length` characters as ISPF does, so that what stands in columns further right stays there: a longer
 * string uses up runs of blanks, and a shorter one widens the first such run. Undefined if the line has no room.
 */
function replaceInLine(line: string, column: number, length: number, replacement: string): string | undefined {
  let excess = replacement.length - length;
  let rest = line.slice(column + length);
  if (excess < 0) rest = rest.replace(/ {2}|$/, (gap) => gap + ' '.repeat(-excess));
  else {
    rest = rest.replace(/ +/g, (gap: string, at: number, whole: string) => {
      const spare = Math.min(excess, at + gap.length === whole.length ? gap.length : gap.length - 1);
      excess -= spare;
      return gap.slice(spare);
    });
  }
  return excess > 0 ? undefined : line.slice(0, column) + replacement + rest;
}

/** FIND, RFIND, CHANGE and RCHANGE. */
export class FindAndChange {
  readonly #buffer: EditBuffer;
  readonly #view: EditView;
  readonly #finder = new Finder();
  #lastChange: Search | undefined;

  constructor(buffer: EditBuffer, view: EditView) {
    this.#buffer = buffer;
    this.#view = view;
  }

  /** Without operands it repeats the last search. */
  find(operands: string): Work<Message> {
    const finder = this.#finder;
    return this.#find(operands === '' ? finder.repeatOf(finder.search) : parseSearch(operands, 1, finder.search));
  }

  /** Takes the operands of CHANGE, and leaves the change to RCHANGE. */
  findToChange(operands: string): Work<Message> {
    return this.#find(this.#readChange(operands));
  }

  *#find(search: Search): Work<Message> {
    const { spot, message } = yield* this.#finder.find(this.#buffer.searchable, search, this.#start(0));
    if (spot) this.#view.moveTo({ line: this.#lineAt(spot), column: spot.column, found: search.text.length });
    else this.#view.cursor = undefined;
    return message;
  }

  *change(operands: string): Work<Message> {
    const search = this.#readChange(operands);
    const { text: typed, isExact } = search.replacement!;
    const replacement = this.#buffer.caps && !isExact ? upperCase(typed) : typed;
    // The string under the cursor counts, so that RFIND and then RCHANGE changes what was found.
    const isBackward = search.direction === 'PREV';
    const { spot, message } = yield* this.#finder.find(
      this.#buffer.searchable,
      search,
      this.#start(isBackward ? 1 : -1),
    );
    this.#view.cursor = undefined;
    if (!spot) return message;

    let changed = 0;
    let failed = 0;
    const changeLine = (line: EditLine, columns: readonly number[]): void => {
      // From right to left, so that the columns still to do stay true.
      for (const column of columns.toReversed()) {
        const text = replaceInLine(line.text.padEnd(this.#buffer.width), column, search.text.length, replacement);
        if (text === undefined) failed++;
        else changed++;
        if (text !== undefined) this.#buffer.setText(line, text);
        line.flag = text === undefined || line.flag === '==ERR>' ? '==ERR>' : '==CHG>';
      }
    };
    if (search.direction !== 'ALL') changeLine(this.#lineAt(spot), [spot.column]);
    else {
      const lines = this.#buffer.searchable;
      yield* scanLines(spot.line, 1, lines.count, (line) => {
        changeLine(this.#lineAt({ line, column: 0 }), matchesIn(lines.line(line), search));
        return false;
      });
    }
    const column = isBackward ? spot.column - 1 : spot.column + (failed ? search.text.length : replacement.length);
    this.#view.moveTo({ line: this.#lineAt(spot), column: Math.max(0, Math.min(column, this.#buffer.width - 1)) });
    if (failed)
      return error(
        fitShort(`Error - ${search.label}`),
        `The new string has no room in ${failed} of ${changed + failed} places.`,
      );
    return info(
      fitShort(`${search.label} changed`),
      `${search.label} was changed to '${replacement}' ${plural(changed, 'time')}.`,
    );
  }

  #readChange(operands: string): Search {
    const finder = this.#finder;
    this.#lastChange =
      operands === '' ? finder.repeatOf(this.#lastChange) : parseSearch(operands, 2, this.#lastChange ?? finder.search);
    return this.#lastChange;
  }

  /** From the cursor if it is in the data, else from the top of the screen. */
  #start(shift: number): Spot {
    const { cursor, viewport } = this.#view;
    if (!cursor) return { line: viewport.rows.first - 1, column: -1 };
    return {
      line: this.#buffer.rows.indexOf(cursor.line) - 1,
      column: cursor.column === undefined ? -1 : cursor.column + shift,
    };
  }

  #lineAt({ line }: Spot): EditLine {
    return this.#buffer.rows[line + 1]!;
  }
}
