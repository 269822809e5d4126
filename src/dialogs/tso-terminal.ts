import { wrap } from '../kernel/text.ts';
import { Signal, waitUntil, type Work } from '../kernel/work.ts';
import type { Attention, ScreenImage, ScreenSize } from '../screen/image.ts';
import type { AddressSpace } from '../zos/system/address-space.ts';
import { Canvas } from './canvas.ts';

const MAX_WAITING_LINES = 1000;
const LINE_WIDTH = 79;
const LINE_MODE_STYLE = { colour: 'red' } as const;
/** Short output goes under the panel that caused it; more than this clears the screen. */
const MAX_LINES_UNDER_PANEL = 4;

/** Whether closing the terminal now would lose anything: nothing, only what is being typed, or changes already made. */
export type Unsaved = 'nothing' | 'typing' | 'changes';

export interface ScreenUpdate {
  readonly image: ScreenImage;
  readonly unsaved: Unsaved;
}

/** TSO's end of a terminal: full screens, and the lines that interrupt them with `***`. */
export class TsoTerminal {
  size: ScreenSize;
  /** An editor puts its own answer here. */
  checkUnsaved: () => Unsaved = () => 'nothing';
  /** The screen that awaits an answer. Undefined while the dialog is at work. */
  shown: ScreenUpdate | undefined;
  attentionCount = 0;
  readonly #space: AddressSpace;
  readonly #arrived = new Signal();
  readonly #output: string[] = [];
  readonly #notices: string[] = [];
  #attention: Attention | undefined;

  constructor(space: AddressSpace, size: ScreenSize) {
    this.#space = space;
    this.size = size;
  }

  deliver(attention: Attention, size: ScreenSize): void {
    this.size = size;
    this.#attention = attention;
    this.attentionCount++;
    this.shown = undefined;
    this.#arrived.notify();
  }

  /** Output of the user's own command. It shows before the next panel. */
  putLine(text: string): void {
    if (this.#output.length < MAX_WAITING_LINES) this.#output.push(...wrap(text, LINE_WIDTH));
  }

  /** A message from elsewhere. It too waits for the next panel, so that it never spoils what is being typed. */
  putNotice(text: string): void {
    if (this.#notices.length < MAX_WAITING_LINES) this.#notices.push(...wrap(text, LINE_WIDTH));
  }

  *converse(canvas: Canvas): Work<Attention> {
    this.shown = { image: canvas.image, unsaved: this.checkUnsaved() };
    yield* this.#space.wait(waitUntil(this.#arrived, () => this.shown === undefined));
    return this.#attention!;
  }

  /** Shows the waiting lines a screen at a time. PA1 drops the rest. */
  *showLines(drawPanel: () => Canvas): Work {
    while (this.#output.length + this.#notices.length > 0) {
      const isOutput = this.#output.length > 0;
      const waiting = isOutput ? this.#output : this.#notices;
      const underPanel = isOutput && waiting.length <= MAX_LINES_UNDER_PANEL;
      const canvas = underPanel ? drawPanel() : new Canvas(this.size);
      const page = waiting.slice(0, canvas.rows - 1);
      const top = underPanel ? canvas.rows - page.length - 1 : 0;
      canvas.protectAll();
      canvas.clearRows(top, page.length + 1);
      for (const [index, line] of page.entries()) canvas.text(top + index, 1, line, LINE_MODE_STYLE);
      canvas.text(top + page.length, 1, '***', LINE_MODE_STYLE);
      // TSO lets the user type here and ignores it.
      canvas.input(top + page.length, 5, { length: 40, value: '', look: {}, accept: () => undefined });
      canvas.placeCursor({ row: top + page.length, column: 5 });
      const { key } = yield* this.converse(canvas);
      if (key !== 'Resize') waiting.splice(0, key === 'PA1' ? waiting.length : page.length);
    }
  }
}
