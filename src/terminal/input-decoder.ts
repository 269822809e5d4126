/* eslint-disable no-control-regex */

/** How long a lone Escape waits to see whether it begins a sequence. */
const ESCAPE_MILLIS = 30;
/** A paste whose end never comes must not swallow the keyboard. */
const PASTE_MILLIS = 1000;
const MAX_PASTE_CHARACTERS = 1 << 16;
const [PASTE_START, PASTE_END] = ['\x1b[200~', '\x1b[201~'];

const SEQUENCE = /^\x1b(?:\[\[[A-E]|\[[\d;<]*[ -/]*[@-Z\\-~]|O\d?[@-~])/;
const START_OF_SEQUENCE = /^\x1b(?:\[\[?[\d;<]{0,20}|O\d?)?$/;
const MOUSE = /^\x1b\[<(\d+);(\d+);(\d+)([Mm])$/;

const CONTROL_KEYS: Readonly<Record<string, string>> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
  '\x1b': 'escape',
};
// prettier-ignore
const FINAL_LETTERS: Readonly<Record<string, string>> = {
  A: 'up', B: 'down', C: 'right', D: 'left', F: 'end', H: 'home', M: 'enter',
  P: 'f1', Q: 'f2', R: 'f3', S: 'f4', Z: 'shift+tab',
};
// prettier-ignore
const TILDE_NUMBERS: Readonly<Record<string, string>> = {
  1: 'home', 2: 'insert', 3: 'delete', 4: 'end', 5: 'pageup', 6: 'pagedown', 7: 'home', 8: 'end',
  11: 'f1', 12: 'f2', 13: 'f3', 14: 'f4', 15: 'f5', 17: 'f6', 18: 'f7', 19: 'f8', 20: 'f9', 21: 'f10',
  23: 'f11', 24: 'f12', 25: 'f13', 26: 'f14', 28: 'f15', 29: 'f16', 31: 'f17', 32: 'f18', 33: 'f19', 34: 'f20',
};

/** A key is named as in a keymap: `f3`, `shift+f3`, `ctrl+e`, `alt+1`. A click counts rows and columns from 0. */
export type InputEvent =
  | { readonly kind: 'key'; readonly name: string }
  | { readonly kind: 'type' | 'paste'; readonly text: string }
  | { readonly kind: 'click'; readonly row: number; readonly column: number };

/** Turns what a terminal sends into keys, text, pastes and clicks, however the bytes are split. */
export class InputDecoder {
  readonly #emit: (event: InputEvent) => void;
  #pending = '';
  #timer: NodeJS.Timeout | undefined;

  constructor(emit: (event: InputEvent) => void) {
    this.#emit = emit;
  }

  feed(chunk: string): void {
    this.#pending += chunk;
    this.#drain(false);
  }

  stop(): void {
    clearTimeout(this.#timer);
  }

  #drain(hasWaited: boolean): void {
    clearTimeout(this.#timer);
    while (this.#pending !== '') {
      const isPaste = this.#pending.startsWith(PASTE_START);
      const isUnfinished = isPaste ? !this.#pending.includes(PASTE_END) : START_OF_SEQUENCE.test(this.#pending);
      if (isUnfinished && !hasWaited) {
        // Of an oversized paste only the start is kept, and enough of the end to see its closing mark.
        if (this.#pending.length > 2 * MAX_PASTE_CHARACTERS) {
          this.#pending = this.#pending.slice(0, MAX_PASTE_CHARACTERS) + this.#pending.slice(-PASTE_END.length);
        }
        this.#timer = setTimeout(() => this.#drain(true), isPaste ? PASTE_MILLIS : ESCAPE_MILLIS);
        return;
      }
      const [length, event] = isPaste ? readPaste(this.#pending) : readEvent(this.#pending);
      this.#pending = this.#pending.slice(length);
      if (event) this.#emit(event);
    }
  }
}

type Reading = [length: number, event: InputEvent | undefined];

function readPaste(input: string): Reading {
  const end = (input + PASTE_END).indexOf(PASTE_END);
  return [
    end + PASTE_END.length,
    { kind: 'paste', text: input.slice(PASTE_START.length, Math.min(end, MAX_PASTE_CHARACTERS)) },
  ];
}

function readEvent(input: string): Reading {
  const text = /^[^\x00-\x1f\x7f]+/.exec(input)?.[0];
  if (text) return [text.length, { kind: 'type', text }];
  const sequence = SEQUENCE.exec(input)?.[0];
  if (sequence) return [sequence.length, readSequence(sequence)];
  if (/^\x1b[!-~]/.test(input)) return [2, { kind: 'key', name: `alt+${input[1]!.toLowerCase()}` }];
  const name = CONTROL_KEYS[input[0]!] ?? `ctrl+${String.fromCharCode(input.charCodeAt(0) + 0x40).toLowerCase()}`;
  return [input.startsWith('\r\n') ? 2 : 1, { kind: 'key', name }];
}

function readSequence(sequence: string): InputEvent | undefined {
  const [, button, column, row, motion] = MOUSE.exec(sequence) ?? [];
  if (button)
    return button === '0' && motion === 'M'
      ? { kind: 'click', row: Number(row) - 1, column: Number(column) - 1 }
      : undefined;
  // The Linux console has its own F1 to F5.
  if (sequence.startsWith('\x1b[[')) return { kind: 'key', name: `f${'ABCDE'.indexOf(sequence[3]!) + 1}` };
  const final = sequence.at(-1)!;
  const numbers = sequence.slice(2, -1).split(';');
  const key = final === '~' ? TILDE_NUMBERS[numbers[0]!] : FINAL_LETTERS[final];
  const modifiers = Number(numbers[sequence[1] === 'O' ? 0 : 1] || 1) - 1;
  const prefix = `${modifiers & 4 ? 'ctrl+' : ''}${modifiers & 2 ? 'alt+' : ''}${modifiers & 1 ? 'shift+' : ''}`;
  return key ? { kind: 'key', name: prefix + key } : undefined;
}
