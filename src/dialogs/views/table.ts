import { ebcdic } from '../../kernel/code-page.ts';
import type { Work } from '../../kernel/work.ts';
import type { Position } from '../canvas.ts';
import type { Message } from '../message.ts';
import { drawField, type FieldValue } from '../panels/layout.ts';
import type { Area, Drawn, Region } from '../panels/render.ts';
import { type Scroll, Viewport } from './viewport.ts';

export interface TableSource<Row> {
  /** Identifies a row across refreshes, so that a command typed beside it stays with it. */
  keyOf(row: Row): string;
  /** The value of each variable in the panel's )MODEL line. Its one input field takes the line commands. */
  valuesOf(row: Row): Readonly<Record<string, string | FieldValue>>;
  /** `first` and `last` count from 1. */
  place(first: number, last: number, count: number): string;
  /** The line under the last row. */
  ending?(columns: number): string;
}

/** A scrollable list of rows with a line command beside each: data sets, members, jobs. */
export class Table<Row> implements Area {
  readonly #source: TableSource<Row>;
  readonly #viewport = new Viewport();
  readonly #typed = new Map<string, string>();
  #rows: readonly Row[] = [];
  #cursorKey: string | undefined;

  constructor(source: TableSource<Row>) {
    this.#source = source;
  }

  get rows(): readonly Row[] {
    return this.#rows;
  }

  set rows(rows: readonly Row[]) {
    this.#rows = rows;
    this.#viewport.rows.first = Math.max(0, Math.min(this.#viewport.rows.first, rows.length - 1));
  }

  scroll(scroll: Scroll): void {
    this.#viewport.scroll(scroll, this.#rows.length + (this.#source.ending && scroll.amount === 'MAX' ? 1 : 0), 0);
  }

  /** In rows sorted by their keys, brings to the top the one with this key, or else the one before its place. */
  locate(key: string): void {
    const index = this.#rows.findLastIndex((row) => ebcdic.compare(this.#source.keyOf(row), key) <= 0);
    this.#viewport.rows.first = Math.max(0, index);
  }

  /**
   * Carries out the line commands from top to bottom. If one throws, it and those below stay typed, with the cursor
   * on it. Returns the last one's message.
   */
  *runCommands(run: (row: Row, typed: string) => Work<Message | undefined>): Work<Message | undefined> {
    let message: Message | undefined;
    this.#cursorKey = undefined;
    for (const row of this.#typed.size > 0 ? this.#rows : []) {
      const key = this.#source.keyOf(row);
      const typed = this.#typed.get(key);
      if (typed === undefined) continue;
      this.#cursorKey = key;
      try {
        message = yield* run(row, typed);
      } catch (error) {
        this.#viewport.rows.reveal(this.#rows.indexOf(row), 0);
        throw error;
      }
      this.#typed.delete(key);
    }
    this.#typed.clear();
    return message;
  }

  draw({ canvas, top, rows, model }: Region): Drawn {
    const axis = Object.assign(this.#viewport.rows, { origin: top, span: rows });
    const shown = this.#rows.slice(axis.first, axis.first + rows);
    let cursor: Position | undefined;
    for (const [index, row] of shown.entries()) {
      const key = this.#source.keyOf(row);
      const values = this.#source.valuesOf(row);
      for (const field of model) {
        const given = field.attribute.type === 'text' ? field.content : (values[field.content] ?? '');
        const value = typeof given === 'string' ? { text: given } : given;
        const isInput = field.attribute.type === 'input';
        if (isInput && key === this.#cursorKey) cursor = { row: top + index, column: field.column };
        drawField(
          canvas,
          top + index,
          field,
          isInput ? { ...value, text: this.#typed.get(key) ?? value.text } : value,
          (typed) => (typed === '' || typed === value.text ? this.#typed.delete(key) : this.#typed.set(key, typed)),
        );
      }
    }
    if (shown.length < rows && this.#source.ending) {
      canvas.text(top + shown.length, 1, this.#source.ending(canvas.columns - 1), { colour: 'blue' });
    }
    const first = Math.min(axis.first + 1, this.#rows.length);
    return { place: this.#source.place(first, axis.first + shown.length, this.#rows.length), cursor };
  }
}
