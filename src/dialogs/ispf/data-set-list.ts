import { upperCase } from '../../kernel/text.ts';
import type { Work } from '../../kernel/work.ts';
import type { CatalogEntry } from '../../zos/catalog/catalog.ts';
import { type DataSet, isLibrary } from '../../zos/dasd/data-set.ts';
import { dataSetResource } from '../../zos/grs/grs.ts';
import { isLocate, overtypedLength } from '../command-line.ts';
import { DialogError, invalidCommand, type Message } from '../message.ts';
import type { Variables } from '../panels/variables.ts';
import type { Dialog, Session } from '../session.ts';
import type { Reply } from '../view.ts';
import { Table } from '../views/table.ts';
import { banner } from '../views/viewport.ts';
import { informationOf, summaryOf } from './data-set-information.ts';
import { type DataSetServices, holding } from './data-set-use.ts';
import { memberList, open } from './member-list.ts';

const VIEW_COUNT = 3;
const NAME_COLUMN = 9;
const DONE = { E: 'Edited', B: 'Browsed', M: 'Member List', I: 'Info - I', S: 'Info - S' } as const;

/** Option 3.4. */
export function dataSetListUtility(services: DataSetServices): Dialog {
  return function* (session) {
    const variables: Variables = {};
    yield* session.loop(
      () => ({ panel: 'ISRUDLP', variables }),
      function* (reply) {
        if (reply.kind === 'enter' && reply.verb !== '')
          throw new DialogError('Invalid option', 'Leave the option blank to list data sets.');
        const level = variables['ZDLDSNLV']!.trim().replace(/^'(.*)'$/, '$1');
        if (!/^([A-Z0-9@#$*%-]{1,8}\.)*[A-Z0-9@#$*%-]{1,8}$/.test(level)) {
          throw new DialogError(
            'Invalid DSN - qualifier',
            'Each qualifier is 1 to 8 letters, digits, @, #, $, hyphens, * or %.',
          );
        }
        yield* new DataSetList(session, services, level, Number(variables['ZDLIVIEW'])).show();
        return undefined;
      },
    );
  };
}

class DataSetList {
  readonly #session: Session;
  readonly #services: DataSetServices;
  readonly #level: string;
  readonly #done = new Map<string, string>();
  readonly #table: Table<CatalogEntry>;
  #view: number;

  constructor(session: Session, services: DataSetServices, level: string, view: number) {
    this.#session = session;
    this.#services = services;
    this.#level = level;
    this.#view = view;
    this.#table = new Table({
      keyOf: ({ name }) => name,
      valuesOf: ({ name }) => {
        const dataSet = services.dataSets.find(name);
        return { ...(dataSet && summaryOf(dataSet)), LCMD: shownName(name), MESSAGE: this.#done.get(name) ?? '' };
      },
      place: (first, _, count) => `Row ${first} of ${count}`,
      ending: (columns) => banner('End of Data Set list', columns),
    });
  }

  *show(): Work {
    this.#refresh();
    if (this.#table.rows.length === 0)
      throw new DialogError('No data set names found', `Nothing in the catalog matches ${this.#level}.`);
    const variables: Variables = { LEVEL: this.#level };
    yield* this.#session.loop(
      () => ({
        panel: 'ISRUDSL0',
        variables: Object.assign(variables, { VIEW: String(this.#view) }),
        area: this.#table,
      }),
      (reply) => this.#handle(reply),
    );
  }

  #refresh(): void {
    this.#table.rows = this.#services.dataSets.catalog.search(`${this.#level}.**`);
  }

  *#handle(reply: Reply): Work<Message | undefined> {
    const table = this.#table;
    const message = yield* table.runCommands(({ name }, typed) => this.#runLineCommand(name, typed));
    if (reply.kind === 'scroll') {
      const turn = { UP: 0, DOWN: 0, LEFT: VIEW_COUNT - 1, RIGHT: 1 }[reply.direction];
      this.#view = ((this.#view - 1 + turn) % VIEW_COUNT) + 1;
      table.scroll(reply);
    }
    if (reply.kind !== 'enter' || reply.verb === '') return message;
    if (['REF', 'REFRESH'].includes(reply.verb)) this.#refresh();
    else if (isLocate(reply.verb)) table.locate(upperCase(reply.operands));
    else throw invalidCommand(reply, 'LOCATE and REFRESH');
    return message;
  }

  *#runLineCommand(name: string, typed: string): Work<Message | undefined> {
    const command = lineCommandOf(name, typed);
    if (command === '') return undefined;
    const [, letter, member] = /^([EBMIS]) *\/?(?:\((.+)\))?$/.exec(command) ?? [];
    if (!letter) {
      throw new DialogError(
        'Invalid line command',
        `${command} is not E (edit), B (browse), M (members) or I (information).`,
      );
    }
    const dataSet = this.#services.dataSets.find(name);
    if (!dataSet)
      throw new DialogError('Data set not cataloged', `${name} has been deleted. REFRESH brings the list up to date.`);
    let message: Message | undefined;
    if (letter === 'I' || letter === 'S')
      yield* this.#session.display({ panel: 'ISRUAIP', variables: informationOf(dataSet) });
    else {
      const use = (): Work<Message | undefined> => this.#use(dataSet, letter, member);
      message = yield* holding(this.#session, this.#services.grs, dataSetResource(name), 'shared', use);
    }
    this.#done.set(name, DONE[letter as keyof typeof DONE]);
    return message;
  }

  *#use(dataSet: DataSet, letter: string, member: string | undefined): Work<Message | undefined> {
    const purpose = letter === 'E' ? 'EDIT' : 'BROWSE';
    if (!isLibrary(dataSet) && (letter === 'M' || member)) {
      throw new DialogError('Data set not partitioned', `${dataSet.name} is sequential, so it has no members.`);
    }
    const namesOne = member !== undefined && letter !== 'M' && !/[*%]/.test(member);
    if (namesOne || !isLibrary(dataSet)) return yield* open(this.#session, this.#services, purpose, dataSet, member);
    yield* memberList(this.#session, this.#services, purpose, dataSet, member ?? '*');
    return undefined;
  }
}

function shownName(name: string): string {
  return ' '.repeat(NAME_COLUMN) + name;
}

/** The name lies inside the input field, so a command may run over it, and a member may be typed after it. */
function lineCommandOf(name: string, typed: string): string {
  if (typed.startsWith(name, NAME_COLUMN))
    return typed.slice(0, NAME_COLUMN).trim() + typed.slice(NAME_COLUMN + name.length).trim();
  // With insert mode on, the name has moved to the right.
  if (typed.endsWith(` ${name}`)) return typed.slice(0, -name.length).trim();
  return typed.slice(0, overtypedLength(shownName(name), typed)).trim();
}
