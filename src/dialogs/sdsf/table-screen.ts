import type { Work } from '../../kernel/work.ts';
import type { Colour } from '../../screen/image.ts';
import { DialogError, type Message } from '../message.ts';
import type { Drawn, Region } from '../panels/render.ts';
import type { Variables } from '../panels/variables.ts';
import type { Reply } from '../view.ts';
import { Table } from '../views/table.ts';
import type { SdsfScreen } from './frame.ts';

const ACTION_FIELD = 'NP  ';

export interface Column<Row> {
  readonly title: string;
  readonly width: number;
  readonly rightAligned?: boolean;
  value(row: Row): string | number | undefined;
  colour?(row: Row): Colour | undefined;
}

export interface TableDefinition<Row> {
  readonly title: string;
  /** The first stays in view while the others scroll. */
  readonly columns: readonly Column<Row>[];
  rows(): readonly Row[];
  keyOf(row: Row): string;
  /** By action character. */
  readonly actions: Readonly<Record<string, (row: Row) => Work<Message | undefined>>>;
}

/** An SDSF table. Its columns become the panel's model line, so they can scroll sideways. */
export class TableScreen<Row> implements SdsfScreen {
  readonly panel = 'ISFPCU41';
  readonly area = { draw: (region: Region): Drawn => this.#draw(region) };
  readonly #definition: TableDefinition<Row>;
  readonly #table: Table<Row>;
  #firstColumn = 1;
  #screenWidth = 0;

  constructor(definition: TableDefinition<Row>) {
    this.#definition = definition;
    this.#table = new Table({
      keyOf: (row) => definition.keyOf(row),
      valuesOf: (row) =>
        Object.fromEntries(
          this.#columns.map((column, index) => [
            `C${index}`,
            { text: align(column, column.value(row)), colour: column.colour?.(row) },
          ]),
        ),
      place: (first, last, count) => `LINE ${first}-${last} (${count})`,
    });
  }

  refresh(): Variables {
    this.#table.rows = this.#definition.rows();
    return {
      TITLE: this.#definition.title,
      MODEL: `#${'Z'.padEnd(ACTION_FIELD.length)}${this.#columns.map(({ width }) => `@${'Z'.padEnd(width)}`).join('')}+`,
      NAMES: `NP ${this.#columns.map((_, index) => `C${index}`).join(' ')}`,
    };
  }

  *handle(reply: Reply): Work<Message | undefined> {
    const { actions } = this.#definition;
    const message = yield* this.#table.runCommands((row, typed) => {
      if (Object.hasOwn(actions, typed.trim())) return actions[typed.trim()]!(row);
      throw new DialogError(
        'INVALID ACTION CHAR',
        `On this panel the lab has the actions ${Object.keys(actions).join(', ')}.`,
      );
    });
    if (reply.kind === 'enter' && reply.verb !== '') {
      throw new DialogError('INVALID COMMAND', `${reply.verb} is not an SDSF command that the lab has. F1 lists them.`);
    }
    if (reply.kind !== 'scroll') return message;
    if (reply.direction === 'LEFT') this.#firstColumn = 1;
    else if (reply.direction === 'RIGHT') this.#scrollRight();
    else this.#table.scroll(reply);
    return message;
  }

  get #columns(): Column<Row>[] {
    const { columns } = this.#definition;
    return [columns[0]!, ...columns.slice(this.#firstColumn)];
  }

  /** To the first column that is not wholly in view. */
  #scrollRight(): void {
    let used = 1 + ACTION_FIELD.length;
    const cut = this.#columns.findIndex(({ width }) => (used += 1 + width) > this.#screenWidth);
    if (cut > 1) this.#firstColumn += cut - 1;
  }

  #draw(region: Region): Drawn {
    const { canvas, top, rows } = region;
    this.#screenWidth = canvas.columns;
    const heading = [ACTION_FIELD, ...this.#columns.map((column) => align(column, column.title))].join(' ');
    canvas.label(top, 1, heading, { colour: 'blue', bright: true });
    return this.#table.draw({ ...region, top: top + 1, rows: rows - 1 });
  }
}

function align<Row>({ width, rightAligned }: Column<Row>, value: string | number | undefined): string {
  const text = String(value ?? '').slice(0, width);
  return rightAligned ? text.padStart(width) : text.padEnd(width);
}
