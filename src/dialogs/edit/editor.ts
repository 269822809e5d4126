import { trimBlanks, upperCase } from '../../kernel/text.ts';
import type { Work } from '../../kernel/work.ts';
import type { DataSet } from '../../zos/dasd/data-set.ts';
import { editResource } from '../../zos/grs/grs.ts';
import { CARD_LENGTH } from '../../zos/jcl/scanner.ts';
import { splitJobStream } from '../../zos/jes2/decks.ts';
import { type Command, isLocate, parseCommand } from '../command-line.ts';
import { type DataSetServices, holding } from '../ispf/data-set-use.ts';
import { DialogError, invalidCommand, type Message, messageFor } from '../message.ts';
import type { Variables } from '../panels/variables.ts';
import type { Session } from '../session.ts';
import type { Reply } from '../view.ts';
import { type EditBuffer, inputLines } from './buffer.ts';
import { EditView } from './edit-view.ts';
import { EditedFile } from './edited-file.ts';
import { FindAndChange } from './find-change.ts';
import { LineCommandError, runLineCommands } from './line-commands.ts';

/** The rows of the edit panel that are not lines: its heading, the two banners and the key legend. */
const FRAME_ROWS = 8;

const ABBREVIATIONS: Readonly<Record<string, string>> = {
  F: 'FIND',
  RFIND: 'FIND',
  C: 'CHANGE',
  CHG: 'CHANGE',
  CHA: 'CHANGE',
  RCHANGE: 'CHANGE',
  RES: 'RESET',
  SUB: 'SUBMIT',
};

/** Returns the message for the panel that follows. */
export function edit(
  session: Session,
  services: DataSetServices,
  dataSet: DataSet,
  member?: string,
): Work<Message | undefined> {
  return holding(session, services.grs, editResource(dataSet.name, member), 'exclusive', () =>
    new Editor(session, services, new EditedFile(services, dataSet, member)).run(),
  );
}

class Editor {
  readonly #session: Session;
  readonly #services: DataSetServices;
  readonly #file: EditedFile;
  readonly #buffer: EditBuffer;
  readonly #view: EditView;
  readonly #search: FindAndChange;

  constructor(session: Session, services: DataSetServices, file: EditedFile) {
    this.#session = session;
    this.#services = services;
    this.#file = file;
    this.#buffer = file.load();
    this.#view = new EditView(this.#buffer);
    this.#search = new FindAndChange(this.#buffer, this.#view);
  }

  *run(): Work<Message | undefined> {
    const { terminal, user } = this.#session;
    const buffer = this.#buffer;
    if (buffer.data.length === 0) buffer.insertAfter(buffer.rows[0]!, inputLines(terminal.size.rows - FRAME_ROWS));
    const outerCheck = terminal.checkUnsaved;
    terminal.checkUnsaved = () => (buffer.hasChanges ? 'changes' : 'typing');
    const variables: Variables = {};
    try {
      for (let message: Message | undefined; ;) {
        variables['TITLE'] = this.#file.title;
        const reply = yield* this.#session.display({ panel: 'ISREDDE2', variables, area: this.#view, message });
        if (reply.kind === 'cancel') return undefined;
        try {
          message = yield* this.#handle(reply);
          if (reply.kind === 'end') return buffer.hasChanges ? this.#file.save(buffer, user) : undefined;
        } catch (thrown) {
          message = messageFor(thrown);
          this.#view.cursor = undefined;
          if (thrown instanceof LineCommandError) this.#view.moveTo({ line: thrown.line });
        }
      }
    } finally {
      terminal.checkUnsaved = outerCheck;
    }
  }

  /** Typing is already in the buffer. Line commands come next, and the primary command or scroll last. */
  *#handle(reply: Reply): Work<Message | undefined> {
    const view = this.#view;
    const verb = reply.kind === 'enter' ? (ABBREVIATIONS[reply.verb] ?? reply.verb) : '';
    view.cursor = 'cursor' in reply ? view.cursorAt(reply.cursor) : undefined;
    if (verb === 'RESET') for (const row of this.#buffer.rows) row.command = row.flag = undefined;
    const pending = this.#editLines(reply.kind === 'enter' && verb === '');
    if (reply.kind === 'end' && pending)
      throw new DialogError(pending.short, `${pending.long} RESET drops the command.`);
    if (reply.kind === 'scroll') view.viewport.scroll(reply, this.#buffer.rows.length, this.#buffer.width);
    if (reply.kind !== 'enter' || verb === '') return pending;
    if (verb === 'FIND' || verb === 'CHANGE') return yield* this.#findOrChange(verb, reply);
    view.cursor = undefined;
    if (isLocate(verb)) this.#locate(reply.operands);
    else if (verb === 'CAPS') this.#setCaps(upperCase(reply.operands));
    else if (!['SAVE', 'SUBMIT', 'RESET'].includes(verb)) {
      throw invalidCommand(reply, 'FIND, CHANGE, LOCATE, RESET, CAPS, SAVE, SUBMIT, CANCEL and END');
    } else if (reply.operands !== '')
      throw new DialogError('Too many parameters', `In the lab, ${verb} takes no operands.`);
    else if (verb === 'SAVE') return this.#file.save(this.#buffer, this.#session.user);
    else if (verb === 'SUBMIT') this.#submit();
    return pending;
  }

  /** F5 and F6 may be pressed with a FIND or CHANGE on the command line. With a CHANGE, F5 only finds. */
  #findOrChange(action: 'FIND' | 'CHANGE', command: Command): Work<Message> {
    const { verb, operands } = command.verb.startsWith('R') ? parseCommand(command.operands) : command;
    if (action === 'CHANGE') return this.#search.change(operands);
    return (ABBREVIATIONS[verb] ?? verb) === 'CHANGE'
      ? this.#search.findToChange(operands)
      : this.#search.find(operands);
  }

  /** Returns the message about a line command that is still incomplete. */
  #editLines(isBareEnter: boolean): Message | undefined {
    const buffer = this.#buffer;
    const view = this.#view;
    const typedOn = view.cursor && view.filledLines.has(view.cursor.line) ? view.cursor.line : undefined;
    view.filledLines.clear();
    const unused = buffer.rows.filter(({ kind, command }) => kind === 'input' && !command);
    if (unused.length > 0) {
      const topLine = buffer.rows.slice(view.viewport.rows.first).find((row) => !unused.includes(row));
      buffer.remove(unused);
      view.viewport.rows.first = buffer.rows.indexOf(topLine!);
      if (view.cursor && unused.includes(view.cursor.line)) view.cursor = undefined;
    }
    const { cursor, message } = runLineCommands(buffer);
    if (cursor && isBareEnter) this.#moveToLine(buffer.rows.indexOf(cursor));
    else if (typedOn && isBareEnter && buffer.room > 0 && buffer.rows.includes(typedOn)) {
      // Enter on a line just typed opens another, until one is left empty.
      buffer.insertAfter(typedOn, inputLines(1));
      this.#moveToLine(buffer.rows.indexOf(typedOn) + 1);
    }
    if (view.cursor && !buffer.rows.includes(view.cursor.line)) view.cursor = undefined;
    return message;
  }

  /** On an input line the cursor goes under the first character of the line above. */
  #moveToLine(index: number): void {
    const line = this.#buffer.rows[index];
    if (!line) return;
    const { first } = this.#view.viewport.columns;
    const indent = Math.max(0, this.#buffer.rows[index - 1]?.text.slice(first).search(/[^ ]/) ?? 0);
    this.#view.moveTo({ line, column: line.kind === 'input' ? first + indent : undefined });
  }

  #locate(operands: string): void {
    if (!/^\d+$/.test(operands)) throw new DialogError('Invalid line number', 'LOCATE needs a line number.');
    this.#view.viewport.rows.first = Math.min(Number(operands), this.#buffer.rows.length - 2);
  }

  #setCaps(mode: string): void {
    if (!['', 'ON', 'OFF'].includes(mode)) throw new DialogError('Invalid parameter', 'CAPS takes ON or OFF.');
    this.#buffer.caps = mode !== 'OFF';
  }

  /** Submits the text as it stands, saved or not. */
  #submit(): void {
    const { terminal, user, space } = this.#session;
    const cards = this.#buffer.data.map(({ text }) => trimBlanks(text));
    const tooLong = cards.findIndex((card) => card.length > CARD_LENGTH);
    if (tooLong >= 0)
      throw new DialogError('Line too long to submit', `Line ${tooLong + 1} goes past column ${CARD_LENGTH}.`);
    const { decks, ignoredLines } = splitJobStream(cards, user);
    this.#services.jes2.queue.checkRoom(decks.length);
    for (const line of ignoredLines) terminal.putLine(`PLX004I LINE ${line} IS OUTSIDE ANY JOB AND WAS IGNORED`);
    for (const deck of decks) {
      const job = this.#services.jes2.submit(deck, { user, systemName: space.systemName, from: space.identity.jobId });
      terminal.putLine(`IKJ56250I JOB ${job.name}(${job.id}) SUBMITTED`);
    }
  }
}
