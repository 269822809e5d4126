import { trimBlanks } from '../../kernel/text.ts';
import type { Lines } from '../views/search.ts';

export const MAX_EDIT_LINES = 500_000;

/** A row of the editor: a line of data, one of the two banners, or an empty line that waits to be typed on. */
export interface EditLine {
  kind: 'data' | 'top' | 'bottom' | 'input';
  text: string;
  /** A line command that has not been carried out. */
  command?: string | undefined;
  flag?: '==CHG>' | '==ERR>' | undefined;
  /** Added or changed since the last save. */
  isModified?: boolean;
}

/** The text being edited, between its two banners. */
export class EditBuffer {
  rows: EditLine[];
  hasChanges = false;
  /** The most characters in a line. */
  readonly width: number;
  /** Like ISPF's CAPS mode, this starts on if the data has no lower case. */
  caps: boolean;

  constructor(lines: readonly string[], width: number) {
    const data = lines.map((text): EditLine => ({ kind: 'data', text }));
    this.rows = [{ kind: 'top', text: '' }, ...data, { kind: 'bottom', text: '' }];
    this.width = width;
    this.caps = !lines.some((line) => /[a-z]/.test(line));
  }

  get data(): EditLine[] {
    return this.rows.filter(({ kind }) => kind === 'data');
  }

  /** How many more lines it can take. */
  get room(): number {
    return MAX_EDIT_LINES - this.searchable.count;
  }

  /** The rows between the banners, for searching. Line n is row n + 1. */
  get searchable(): Lines {
    const { rows, width } = this;
    return { count: rows.length - 2, line: (index) => rows[index + 1]!.text.padEnd(width) };
  }

  setText(line: EditLine, text: string): void {
    if (line.kind === 'data' && trimBlanks(text) === trimBlanks(line.text)) return;
    line.kind = 'data';
    line.text = trimBlanks(text);
    line.isModified = true;
    this.hasChanges = true;
  }

  insertAfter(line: EditLine, added: readonly EditLine[]): void {
    const index = this.rows.indexOf(line) + 1;
    this.rows = this.rows.slice(0, index).concat(added, this.rows.slice(index));
    this.hasChanges ||= added.some(({ kind }) => kind === 'data');
  }

  remove(lines: readonly EditLine[]): void {
    const removed = new Set(lines);
    this.rows = this.rows.filter((row) => !removed.has(row));
    this.hasChanges ||= lines.some(({ kind }) => kind === 'data');
  }

  markSaved(): void {
    this.hasChanges = false;
    for (const row of this.rows) row.isModified = false;
  }
}

export function inputLines(count: number): EditLine[] {
  return Array.from({ length: count }, () => ({ kind: 'input', text: '' }));
}
