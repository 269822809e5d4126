import type { Work } from '../../kernel/work.ts';
import type { Position } from '../canvas.ts';
import type { TsoTerminal } from '../tso-terminal.ts';
import type { Panel } from './definition.ts';
import type { PlacedField, Rendering } from './render.ts';

export function actionAt({ actionBar }: Rendering, { row, column }: Position): PlacedField | undefined {
  return actionBar.find(
    (field) => field.row === row && column >= field.column - 1 && column <= field.column + field.content.trim().length,
  );
}

/** Drops the menu under an action bar choice. Returns the command picked, by number or by cursor, if one is. */
export function* pullDown(
  terminal: TsoTerminal,
  panel: Panel,
  first: PlacedField,
  render: () => Rendering,
): Work<string | undefined> {
  for (let action: PlacedField | undefined = first; action;) {
    const title = action.content.trim();
    const choices = panel.pullDowns.find((each) => each.title === title)?.choices ?? [];
    const lines = choices.map(({ text }, index) => `   ${index + 1}. ${text}`);
    const width = Math.max(0, ...lines.map((line) => line.length));
    const rendering = render();
    const { canvas } = rendering;
    const [top, left] = [action.row + 1, Math.min(action.column - 2, canvas.columns - width - 4)];
    let typed = '';
    canvas.protectAll();
    canvas.box(top, left, width, lines, { colour: 'white' });
    const look = { colour: 'turquoise', highlight: 'underline', numeric: true } as const;
    canvas.input(top + 1, left + 2, { length: 1, value: '', look, accept: (text) => (typed = text.trim()) });
    canvas.placeCursor({ row: top + 1, column: left + 2 });
    const attention = yield* terminal.converse(canvas);
    const { cursor } = canvas.receive(attention);
    if (attention.key === 'Resize') continue;
    if (attention.key !== 'Enter') return undefined;
    const choice = choices[typed ? Number(typed) - 1 : cursor.row - top - 1];
    if (choice) return choice.command;
    action = typed ? action : actionAt(rendering, cursor);
  }
  return undefined;
}
