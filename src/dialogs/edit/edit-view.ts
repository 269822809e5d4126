import { upperCase } from '../../kernel/text.ts';
import { zeroPad } from '../../kernel/time.ts';
import type { Canvas, Position } from '../canvas.ts';
import type { Area, Drawn, Region } from '../panels/render.ts';
import { FOUND_STYLE } from '../views/text-view.ts';
import { banner, Viewport } from '../views/viewport.ts';
import type { EditBuffer, EditLine } from './buffer.ts';
import { typedCommand } from './line-commands.ts';

const COMMAND_COLUMN = 1;
const COMMAND_WIDTH = 6;
const DATA_COLUMN = 8;
const MARKS = { top: '******', bottom: '******', input: "''''''" } as const;

/** `column` counts in the data; without one the cursor is in the line command field. */
export interface EditCursor {
  readonly line: EditLine;
  readonly column?: number | undefined;
  /** The length of a found string to highlight. */
  readonly found?: number;
}

/** Draws the editor's rows, and puts what is typed on them into the buffer. */
export class EditView implements Area {
  readonly viewport = new Viewport();
  /** Undefined puts the cursor on the command line. */
  cursor: EditCursor | undefined;
  /** The input lines that were typed on since this was last emptied. */
  readonly filledLines = new Set<EditLine>();
  readonly #buffer: EditBuffer;

  constructor(buffer: EditBuffer) {
    this.#buffer = buffer;
  }

  cursorAt({ row, column }: Position): EditCursor | undefined {
    const line = this.#buffer.rows[this.viewport.rows.itemAt(row) ?? -1];
    return line && { line, column: this.viewport.columns.itemAt(column) };
  }

  /** Moves the cursor, scrolling no further than it must going down, and to one line above it otherwise. */
  moveTo(cursor: EditCursor): void {
    const { rows } = this.viewport;
    const index = this.#buffer.rows.indexOf(cursor.line);
    rows.reveal(index, index === rows.first + rows.span && !cursor.found ? rows.span - 1 : 1);
    if (cursor.column !== undefined) this.viewport.revealColumn(cursor.column);
    this.cursor = cursor;
  }

  draw({ canvas, top, rows: rowCount }: Region): Drawn {
    const { rows, width } = this.#buffer;
    const down = Object.assign(this.viewport.rows, { origin: top, span: rowCount });
    const across = Object.assign(this.viewport.columns, {
      origin: DATA_COLUMN,
      span: Math.min(width, canvas.columns - DATA_COLUMN),
    });
    down.first = Math.min(down.first, rows.length - 1);
    across.first = Math.min(across.first, width - across.span);
    let number = 0;
    for (let index = 0; index < down.first; index++) if (rows[index]!.kind === 'data') number++;
    let cursor: Position | undefined;
    for (const [index, line] of rows.slice(down.first, down.first + rowCount).entries()) {
      this.#drawCommandField(
        canvas,
        top + index,
        line,
        line.kind === 'data' ? zeroPad(++number, COMMAND_WIDTH) : MARKS[line.kind],
      );
      this.#drawData(canvas, top + index, line);
      if (line !== this.cursor?.line) continue;
      const { column, found } = this.cursor;
      cursor = {
        row: top + index,
        column: (column === undefined ? undefined : across.placeOf(column)) ?? COMMAND_COLUMN,
      };
      if (found && cursor.column >= DATA_COLUMN) canvas.restyle(cursor.row, cursor.column, found, FOUND_STYLE);
    }
    return { place: `Columns ${zeroPad(across.first + 1, 5)} ${zeroPad(across.first + across.span, 5)}`, cursor };
  }

  #drawCommandField(canvas: Canvas, row: number, line: EditLine, label: string): void {
    const shown = line.command ?? line.flag ?? label;
    canvas.input(row, COMMAND_COLUMN, {
      length: COMMAND_WIDTH,
      value: shown,
      look:
        line.command || line.flag
          ? { colour: 'red', bright: true }
          : { colour: line.kind === 'data' ? 'green' : 'blue' },
      accept: (text, cursorOffset) => (line.command = typedCommand(line.command ? '' : shown, text, cursorOffset)),
    });
  }

  #drawData(canvas: Canvas, row: number, line: EditLine): void {
    if (line.kind === 'top' || line.kind === 'bottom') {
      const text = banner(line.kind === 'top' ? 'Top of Data' : 'Bottom of Data', canvas.columns - DATA_COLUMN);
      return canvas.label(row, DATA_COLUMN, text, { colour: 'blue' });
    }
    const { first, span } = this.viewport.columns;
    canvas.input(row, DATA_COLUMN, {
      length: span,
      value: line.text.slice(first, first + span),
      look: { colour: 'green' },
      accept: (typed) => {
        if (line.kind === 'input') this.filledLines.add(line);
        const visible = (this.#buffer.caps ? upperCase(typed) : typed).padEnd(span);
        this.#buffer.setText(line, line.text.slice(0, first).padEnd(first) + visible + line.text.slice(first + span));
      },
    });
  }
}
