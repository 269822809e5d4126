import type { Position } from './canvas.ts';
import type { Command } from './command-line.ts';
import type { Message } from './message.ts';
import type { Area } from './panels/render.ts';
import type { Variables } from './panels/variables.ts';
import type { Scroll } from './views/viewport.ts';

/** What a dialog asks to have displayed. Typed fields come back in `variables`. */
export interface View {
  readonly panel: string;
  readonly variables: Variables;
  readonly area?: Area | undefined;
  readonly message?: Message | undefined;
  /** A jump or RETURN ends every panel up to this one. */
  readonly isPrimary?: boolean;
}

/** What the user did. Commands that ISPF itself handles never get this far. */
export type Reply =
  | ({ readonly kind: 'enter'; readonly cursor: Position } & Command)
  | ({ readonly kind: 'scroll' } & Scroll)
  | { readonly kind: 'end' | 'cancel' };
