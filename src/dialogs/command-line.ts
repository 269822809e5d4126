import { upperCase } from '../kernel/text.ts';

const MAX_REMEMBERED = 50;

/** `=3.4`, alone or typed over a field's blanks or underscores. */
export const JUMP = /^=([A-Z0-9][A-Z0-9.]*)(?=[ _]|$)/i;

export interface Command {
  /** In upper case; blank for a bare Enter. */
  readonly verb: string;
  /** As typed. */
  readonly operands: string;
  readonly text: string;
}

export function parseCommand(text: string): Command {
  const [, verb = '', operands = ''] = /^ *([^ ]*) *(.*?) *$/s.exec(text)!;
  return { verb: upperCase(verb), operands, text: text.trim() };
}

/** The commands of one session: those stacked behind semicolons, and those that RETRIEVE brings back. */
export class CommandHistory {
  #stacked: string[] = [];
  readonly #remembered: string[] = [];
  #retrieved = 0;

  /** Returns the first command of a line and keeps the others for the panels that follow. */
  unstack(line: string): string {
    const commands = [''];
    for (const piece of line.match(/'[^']*'|"[^"]*"|;|[^;'"]+|['"]/g) ?? []) {
      if (piece === ';') commands.push('');
      else commands[commands.length - 1] += piece;
    }
    this.#stacked = commands.slice(1);
    return commands[0]!;
  }

  nextStacked(): string | undefined {
    return this.#stacked.shift();
  }

  dropStacked(): void {
    this.#stacked = [];
  }

  remember(line: string): void {
    if (line !== this.#remembered[0]) this.#remembered.unshift(line);
    this.#remembered.splice(MAX_REMEMBERED);
    this.#retrieved = 0;
  }

  retrieve(): string {
    return this.#remembered[this.#retrieved++ % this.#remembered.length] ?? '';
  }
}

export function isLocate(verb: string): boolean {
  return ['L', 'LOC', 'LOCATE'].includes(verb);
}

/** How far a command that was typed over a field's text reaches: up to the last character that differs. */
export function overtypedLength(shown: string, returned: string): number {
  return [...returned].findLastIndex((character, index) => character !== shown[index]) + 1;
}
