import { upperCase } from '../../kernel/text.ts';
import type { Work } from '../../kernel/work.ts';
import type { Position } from '../canvas.ts';
import { isLocate, parseCommand } from '../command-line.ts';
import { DialogError, invalidCommand, type Message } from '../message.ts';
import type { Area, Drawn, Region } from '../panels/render.ts';
import type { Reply } from '../view.ts';
import { Finder, type Lines, parseSearch, type Search } from './search.ts';
import { banner, Viewport } from './viewport.ts';

export const FOUND_STYLE = { colour: 'white', highlight: 'reverse' } as const;

export interface TextSource extends Lines {
  readonly width: number;
  readonly banners: readonly [top: string, bottom: string];
  /** `line` is 0 while the top banner shows; `left` and `right` count from 1. */
  place(line: number, left: number, right: number): string;
}

/** Lines to read, scroll and search: Browse, job output and the log. Row 0 of the viewport is the top banner. */
export class TextView implements Area {
  readonly viewport = new Viewport();
  readonly #source: TextSource;
  readonly #finder = new Finder();
  #showsFound = false;

  constructor(source: TextSource) {
    this.#source = source;
  }

  /** Scrolls, or runs FIND, RFIND or LOCATE. */
  *handle(reply: Reply): Work<Message | undefined> {
    const { count, width } = this.#source;
    this.#showsFound = false;
    if (reply.kind === 'scroll') this.viewport.scroll(reply, count + 2, width);
    if (reply.kind !== 'enter' || reply.verb === '') return undefined;
    const { cursor } = reply;
    // F5 may be pressed with a FIND on the command line.
    const { verb, operands } = reply.verb === 'RFIND' && reply.operands ? parseCommand(reply.operands) : reply;
    if (verb === 'RFIND' || (['F', 'FIND'].includes(verb) && operands === '')) {
      return yield* this.#find(this.#finder.repeatOf(this.#finder.search), cursor, true);
    }
    if (verb === 'F' || verb === 'FIND')
      return yield* this.#find(parseSearch(operands, 1, this.#finder.search), cursor, false);
    if (!isLocate(verb)) throw invalidCommand(reply, 'FIND, RFIND and LOCATE');
    if (!/^\d+$/.test(operands))
      throw new DialogError('Invalid line number', `LOCATE needs a line number, not ${upperCase(operands)}.`);
    this.viewport.rows.first = Math.min(Number(operands), count);
    return undefined;
  }

  draw({ canvas, top, rows }: Region): Drawn {
    const source = this.#source;
    const down = Object.assign(this.viewport.rows, { origin: top, span: rows });
    const across = Object.assign(this.viewport.columns, { origin: 0, span: canvas.columns });
    across.first = Math.max(0, Math.min(across.first, source.width - across.span));
    down.first = Math.min(down.first, source.count + 1);
    for (let item = down.first; item < down.first + rows && item <= source.count + 1; item++) {
      const row = down.placeOf(item)!;
      if (item >= 1 && item <= source.count)
        canvas.text(row, 0, source.line(item - 1).slice(across.first), { colour: 'green' });
      else canvas.text(row, 0, banner(source.banners[item === 0 ? 0 : 1], canvas.columns), { colour: 'blue' });
    }
    const right = Math.min(source.width, across.first + across.span);
    const place = source.place(Math.min(down.first, source.count), across.first + 1, right);
    const found = this.#showsFound ? this.#finder.found : undefined;
    const [row, column] = found ? [down.placeOf(found.line + 1), across.placeOf(found.column)] : [];
    if (row === undefined || column === undefined) return { place, cursor: undefined };
    canvas.restyle(row, column, this.#finder.search!.text.length, FOUND_STYLE);
    return { place, cursor: { row, column } };
  }

  *#find(search: Search, cursor: Position, isRepeat: boolean): Work<Message> {
    const { rows, columns } = this.viewport;
    const item = rows.itemAt(cursor.row);
    const { found } = this.#finder;
    const fromTop = { line: rows.first - 1, column: -1 };
    const lastInView = isRepeat && found && rows.placeOf(found.line + 1) !== undefined ? found : fromTop;
    const start = item === undefined ? lastInView : { line: item - 1, column: columns.first + cursor.column };
    const { spot, message } = yield* this.#finder.find(this.#source, search, start);
    if (spot) {
      rows.reveal(spot.line + 1, 1);
      this.viewport.revealColumn(spot.column);
      this.#showsFound = true;
    }
    return message;
  }
}
