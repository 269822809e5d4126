import { matchesMask, upperCase } from '../../kernel/text.ts';
import { formatTime, zeroPad } from '../../kernel/time.ts';
import type { Work } from '../../kernel/work.ts';
import type { DataSet, Member } from '../../zos/dasd/data-set.ts';
import { isName, NAME_RULE } from '../../zos/names.ts';
import { isLocate } from '../command-line.ts';
import { edit } from '../edit/editor.ts';
import { DialogError, invalidCommand, type Message } from '../message.ts';
import type { Variables } from '../panels/variables.ts';
import type { Session } from '../session.ts';
import type { Reply } from '../view.ts';
import { Table } from '../views/table.ts';
import { browse } from './browse.ts';
import { type DataSetServices, versionOf } from './data-set-use.ts';

export type Purpose = 'EDIT' | 'BROWSE';

const PROMPTS = { EDIT: '*Edited', BROWSE: '*Browsed' } as const;

/** Edits or browses a sequential data set or a member, and returns the message for the panel that follows. */
export function* open(
  session: Session,
  services: DataSetServices,
  purpose: Purpose,
  dataSet: DataSet,
  member?: string,
): Work<Message | undefined> {
  if (member !== undefined && !isName(member))
    throw new DialogError('Invalid member name', `A member name is ${NAME_RULE}.`);
  if (purpose === 'EDIT') return yield* edit(session, services, dataSet, member);
  yield* browse(session, services.dataSets, dataSet, member);
  return undefined;
}

/** `purpose` is what S does. */
export function* memberList(
  session: Session,
  services: DataSetServices,
  purpose: Purpose,
  dataSet: DataSet,
  mask: string,
): Work {
  const variables: Variables = { FUNCTION: purpose, DSN: dataSet.name, VIEW: 'DATES' };
  const prompts = new Map<string, string>();
  const table = new Table<Member>({
    keyOf: ({ name }) => name,
    valuesOf: (member) => ({ NAME: member.name, PROMPT: prompts.get(member.name) ?? '', ...statisticsOf(member) }),
    place: (first, _, count) => `Row ${zeroPad(first, 7)} of ${zeroPad(count, 7)}`,
    ending: () => `${' '.repeat(10)}**End**`,
  });
  const purposes = new Map<string, Purpose>([
    ['S', purpose],
    ['SELECT', purpose],
    ['E', 'EDIT'],
    ['EDIT', 'EDIT'],
    ['B', 'BROWSE'],
    ['BROWSE', 'BROWSE'],
  ]);

  function* select(chosen: Purpose, name: string): Work<Message | undefined> {
    const message = yield* open(session, services, chosen, dataSet, name);
    prompts.set(name, PROMPTS[chosen]);
    return message;
  }

  function* handle(reply: Reply): Work<Message | undefined> {
    const message = yield* table.runCommands(({ name }, typed) => {
      const chosen = purposes.get(typed.trim());
      if (!chosen)
        throw new DialogError('Invalid select code', 'Type S to select a member, E to edit it or B to browse it.');
      return select(chosen, name);
    });
    if (reply.kind === 'scroll' && ['LEFT', 'RIGHT'].includes(reply.direction)) {
      variables['VIEW'] = variables['VIEW'] === 'DATES' ? 'COUNTS' : 'DATES';
    } else if (reply.kind === 'scroll') table.scroll(reply);
    if (reply.kind !== 'enter' || reply.verb === '') return message;
    const name = upperCase(reply.operands);
    const chosen = purposes.get(reply.verb);
    if (chosen) return yield* select(chosen, name);
    if (isLocate(reply.verb)) table.locate(name);
    else throw invalidCommand(reply, 'SELECT, EDIT, BROWSE and LOCATE, each with a member name');
    return message;
  }

  yield* session.loop(() => {
    table.rows = dataSet.members.filter(({ name }) => matchesMask(mask, name));
    return { panel: 'ISRML000', variables, area: table };
  }, handle);
}

function statisticsOf({ statistics }: Member): Variables {
  if (!statistics) return {};
  return {
    SIZE: String(statistics.size),
    CREATED: formatTime(statistics.created, 'yyyy/mo/dd'),
    CHANGED: formatTime(statistics.changed, 'yyyy/mo/dd hh:mm:ss'),
    INIT: String(statistics.initialSize),
    MOD: String(statistics.modifiedLines),
    VVMM: versionOf(statistics),
    ID: statistics.user,
  };
}
