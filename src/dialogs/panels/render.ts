import { words, wrap } from '../../kernel/text.ts';
import { LEGEND_ROWS, type ScreenSize } from '../../screen/image.ts';
import { Canvas, type Position } from '../canvas.ts';
import type { Message } from '../message.ts';
import type { Panel } from './definition.ts';
import { drawLegend } from './keylists.ts';
import { drawField, type FieldLayout, layOutLine } from './layout.ts';
import { type Pools, substitute } from './variables.ts';

const MAX_LONG_MESSAGE_LINES = 6;

/** The rows of a panel that its dialog fills. */
export interface Region {
  readonly canvas: Canvas;
  readonly top: number;
  readonly rows: number;
  /** The panel's )MODEL line, for a table. */
  readonly model: readonly FieldLayout[];
}

export interface Drawn {
  /** Where the view stands, such as "Row 1 of 5". It fills the variable PLACE. */
  readonly place: string;
  readonly cursor: Position | undefined;
}

/** The scrollable part of a panel. */
export interface Area {
  draw(region: Region): Drawn;
}

export type PlacedField = FieldLayout & { readonly row: number };

export interface Rendering {
  readonly canvas: Canvas;
  /** In order: the first is the command line, and on a panel with an area the second is the scroll amount. */
  readonly inputs: readonly PlacedField[];
  readonly actionBar: readonly PlacedField[];
}

export interface Content {
  readonly pools: Pools;
  readonly area?: Area | undefined;
  readonly message?: Message | undefined;
  readonly showsLongMessage: boolean;
}

export function renderPanel(panel: Panel, size: ScreenSize, content: Content): Rendering {
  const { pools, area, message } = content;
  const canvas = new Canvas(size);
  const placeholders = words(pools.get('.ZVARS').replace(/[(),]/g, ' '));
  const lines = panel.body.map((line) => layOutLine(panel, line, size.columns, placeholders));
  const marked = lines.findIndex((fields) => fields[0]?.attribute.type === 'area');
  const top = marked < 0 ? lines.length : marked;
  const model = layOutLine(panel, substitute(panel.model ?? '', pools), size.columns, placeholders);
  const drawn = area?.draw({ canvas, top, rows: size.rows - LEGEND_ROWS - top, model });
  pools.set('PLACE', message?.short ? '' : (drawn?.place ?? ''));

  const fields = lines.slice(0, top).flatMap((line, row) => line.map((field) => ({ ...field, row })));
  for (const field of fields) {
    const { type } = field.attribute;
    const text = type === 'input' || type === 'output' ? pools.get(field.content) : substitute(field.content, pools);
    drawField(canvas, field.row, field, { text }, (typed) => pools.set(field.content, typed));
  }
  drawLegend(canvas, panel.keylist);

  const inputs = fields.filter(({ attribute }) => attribute.type === 'input');
  const actionBar = fields.filter(({ attribute }) => attribute.type === 'action bar');
  const named = inputs.find((field) => field.content === pools.get('.CURSOR'));
  canvas.placeCursor(named ?? drawn?.cursor ?? inputs[0] ?? { row: 0, column: 0 });
  if (message) drawMessage(canvas, actionBar.length > 0 ? 2 : 0, message, content.showsLongMessage);
  return { canvas, inputs, actionBar };
}

function drawMessage(canvas: Canvas, titleRow: number, { short, long, isError }: Message, showsLong: boolean): void {
  const style = { colour: isError ? 'yellow' : 'white' } as const;
  if (short) canvas.text(titleRow, canvas.columns - short.length - 2, ` ${short}`, style);
  if (short && !showsLong) return;
  const lines = wrap(long, canvas.columns - 6).slice(0, MAX_LONG_MESSAGE_LINES);
  const width = Math.max(...lines.map((line) => line.length));
  const top = canvas.rows - LEGEND_ROWS - lines.length - 2;
  canvas.clearRows(top, lines.length + 2);
  canvas.box(top, Math.floor((canvas.columns - width - 4) / 2), width, lines, style);
}
