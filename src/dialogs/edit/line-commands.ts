import { upperCase, withCommas } from '../../kernel/text.ts';
import { overtypedLength } from '../command-line.ts';
import { DialogError, info, type Message } from '../message.ts';
import { type EditBuffer, type EditLine, inputLines, MAX_EDIT_LINES } from './buffer.ts';

const MAX_INPUT_LINES = 60;

/** A command with the rows that it covers: one, a count of them, or a block. */
interface LineCommand {
  readonly letter: 'I' | 'D' | 'R' | 'C' | 'M' | 'A' | 'B';
  readonly count: number;
  readonly lines: readonly EditLine[];
  /** The rows on which it was typed. */
  readonly marks: readonly EditLine[];
}

export interface LineCommandResult {
  /** Where the cursor belongs now. */
  readonly cursor?: EditLine | undefined;
  readonly message?: Message | undefined;
}

export class LineCommandError extends DialogError {
  readonly line: EditLine;

  constructor(line: EditLine, short: string, long: string) {
    super(short, long);
    this.line = line;
  }
}

/**
 * What was typed over a line's number. Digits that are left of the number are not part of it, unless the cursor
 * stands after them: that is how R10 over 000001 differs from R1.
 */
export function typedCommand(shown: string, returned: string, cursorOffset: number = 0): string | undefined {
  const typed = returned.slice(0, Math.max(overtypedLength(shown, returned), cursorOffset));
  return upperCase(typed.replace(/^[\d *'=>]+/, '').split(' ')[0]!) || undefined;
}

/** Carries out every complete command, or none if one is wrong. An incomplete one stays where it was typed. */
export function runLineCommands(buffer: EditBuffer): LineCommandResult {
  const { commands, openBlock } = collect(buffer.rows);
  const [source, secondSource] = commands.filter(({ letter }) => letter === 'C' || letter === 'M');
  const [target, secondTarget] = commands.filter(({ letter }) => letter === 'A' || letter === 'B');
  const extra = secondSource ?? secondTarget;
  if (extra) throw conflict(extra.marks[0]!, 'Copy or move one group of lines at a time, to one A or B.');
  if (commands.reduce((sum, each) => sum + linesAdded(each, target), 0) > buffer.room) {
    throw new LineCommandError(
      commands[0]!.marks[0]!,
      'Too many lines',
      `The editor holds at most ${withCommas(MAX_EDIT_LINES)} lines.`,
    );
  }
  if (openBlock)
    return {
      cursor: openBlock,
      message: info('Block command incomplete', 'Type the same command on the last line of the block.'),
    };

  let cursor: EditLine | undefined;
  for (const command of commands.filter(({ letter }) => 'IDR'.includes(letter))) {
    const next = runSimple(buffer, command);
    if (cursor?.kind !== 'input') cursor = next;
  }
  if (source && target) cursor = transfer(buffer, source, target);
  else if (source ?? target) {
    const long = source
      ? 'Type A or B on the line after or before which the lines go.'
      : 'Type C or M on the lines to copy or move.';
    return { cursor, message: info('MOVE/COPY is pending', long) };
  }
  return { cursor };
}

function collect(rows: readonly EditLine[]): { commands: LineCommand[]; openBlock: EditLine | undefined } {
  const commands: LineCommand[] = [];
  let open: { readonly index: number; readonly letter: string; readonly count: number } | undefined;
  let coveredUpTo = -1;
  for (const [index, line] of rows.entries()) {
    if (!line.command) continue;
    const { letter, isBlock, count } = parse(line);
    if (index <= coveredUpTo || (open && (!isBlock || letter !== open.letter))) {
      throw conflict(line, `${line.command} lies within the lines of another command.`);
    }
    if (open) {
      const marks = [rows[open.index]!, line];
      commands.push({ letter, count: Math.max(count, open.count), lines: rows.slice(open.index, index + 1), marks });
      open = undefined;
    } else if (isBlock) open = { index, letter, count };
    else {
      coveredUpTo = 'DCM'.includes(letter) ? Math.min(index + count - 1, rows.length - 2) : index;
      commands.push({ letter, count, lines: rows.slice(index, coveredUpTo + 1), marks: [line] });
    }
  }
  return { commands, openBlock: open && rows[open.index] };
}

function parse(line: EditLine): Pick<LineCommand, 'letter' | 'count'> & { isBlock: boolean } {
  const [, name, digits] = /^(DD|RR|CC|MM|[IDRCMAB])(\d*)$/.exec(line.command!) ?? [];
  if (!name) {
    const long = `${line.command!} is not a line command that the lab has. They are I, D, R, C, M, A, B, DD, RR, CC and MM.`;
    throw new LineCommandError(line, 'Command not recognized', long);
  }
  const allowed = { top: ['I', 'A'], bottom: ['B'], data: [name], input: [name] }[line.kind];
  if (!allowed.includes(name)) {
    throw new LineCommandError(
      line,
      'Invalid on this line',
      `The ${line.kind} line takes only ${allowed.join(' and ')}.`,
    );
  }
  return { letter: name[0] as LineCommand['letter'], isBlock: name.length === 2, count: Number(digits) || 1 };
}

function linesAdded({ letter, count, lines }: LineCommand, target: LineCommand | undefined): number {
  if (letter === 'I') return Math.min(count, MAX_INPUT_LINES);
  if (letter === 'R') return lines.length * count;
  if (!target || (letter !== 'C' && letter !== 'M')) return 0;
  return lines.length * (letter === 'M' ? target.count - 1 : target.count);
}

/** Insert, delete or repeat. Returns the row for the cursor. */
function runSimple(buffer: EditBuffer, { letter, count, lines, marks }: LineCommand): EditLine {
  const last = lines.at(-1)!;
  for (const mark of marks) mark.command = undefined;
  if (letter === 'D') {
    const following = buffer.rows[buffer.rows.indexOf(last) + 1]!;
    buffer.remove(lines);
    return following;
  }
  const added = letter === 'I' ? inputLines(Math.min(count, MAX_INPUT_LINES)) : copies(lines, count);
  buffer.insertAfter(last, added);
  return added[0]!;
}

function transfer(buffer: EditBuffer, source: LineCommand, target: LineCommand): EditLine {
  const mark = target.marks[0]!;
  const added = copies(source.lines, target.count);
  for (const each of [...source.marks, mark]) each.command = undefined;
  buffer.insertAfter(target.letter === 'A' ? mark : buffer.rows[buffer.rows.indexOf(mark) - 1]!, added);
  if (source.letter === 'M') buffer.remove(source.lines);
  return added[0]!;
}

function copies(lines: readonly EditLine[], times: number): EditLine[] {
  return Array.from({ length: times }, () => lines.map(({ kind, text }) => ({ kind, text, isModified: true }))).flat();
}

function conflict(line: EditLine, long: string): LineCommandError {
  return new LineCommandError(line, 'Command conflict', long);
}
