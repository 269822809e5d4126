import { trimBlanks } from '../../kernel/text.ts';
import { formatTime } from '../../kernel/time.ts';
import type { Work } from '../../kernel/work.ts';
import type { Program, Step } from '../../zos/step/program.ts';
import { readControlCards } from '../control-cards.ts';
import { Listing } from '../listing.ts';
import { ICE, notSimulated, SortFault } from './messages.ts';
import { ACCEPTED_OPTIONS, applyStatement, type Plan } from './plan.ts';
import { SortRun } from './run.ts';
import { readStatements } from './statements.ts';

const FAILED = 16;
const NO_MESSAGE_DATA_SET = 20;
const ECHO_INDENT = ' '.repeat(10);

export const dfsort: Program = { names: ['SORT', 'ICEMAN', 'DFSORT', 'IERRCO00', 'IGHRCO00'], run };

function* run(step: Step): Work<number> {
  if (!step.describe('SYSOUT')) {
    step.tell('ICE158A 0 SYSOUT   DD STATEMENT MISSING');
    return NO_MESSAGE_DATA_SET;
  }
  const listing = Listing.open(step, 'SYSOUT')!;
  const cards = (step.describe('SYSIN') && (yield* readControlCards(step, 'SYSIN'))) ?? [];
  const { plan, remarks, isSound } = compile(cards);

  listing.line(`ICE143I 0 BLOCKSET     ${plan.copy ? 'COPY' : 'SORT'}  TECHNIQUE SELECTED`);
  const when = formatTime(step.localTime, 'hh:mm ON wkd mon dd, yyyy');
  listing.line(`ICE000I 1 - CONTROL STATEMENTS FOR 5650-ZOS, Z/OS DFSORT V2R5  - ${when} -`);
  for (const [index, card] of cards.entries()) {
    listing.line(trimBlanks(ECHO_INDENT + card), index === 0 ? 'double' : 'single');
    for (const remark of remarks.get(index) ?? []) listing.line(remark);
  }

  let code = isSound ? 0 : FAILED;
  try {
    checkOtherSources(step);
    if (!plan.copy && !plan.keys) throw new SortFault(ICE.noSortStatement);
    if (isSound) yield* new SortRun(step, plan, listing).run();
  } catch (error) {
    if (!(error instanceof SortFault)) throw error;
    listing.line(error.message);
    code = FAILED;
  }
  listing.line(`ICE052I ${code === 0 ? 0 : 3} END OF DFSORT`);
  return code;
}

/** Reads every statement, stopping at the first fault of each. `remarks` holds the lines to print under each card. */
function compile(cards: readonly string[]): { plan: Plan; remarks: Map<number, string[]>; isSound: boolean } {
  const plan: Plan = { seen: new Set() };
  const remarks = new Map<number, string[]>();
  let isSound = true;
  for (const statement of readStatements(cards)) {
    if (statement.operation === 'END') break;
    try {
      const warning = applyStatement(plan, statement);
      if (warning) remarks.set(statement.lastCard, [warning]);
    } catch (error) {
      if (!(error instanceof SortFault)) throw error;
      const { places, start } = statement;
      const place = error.offset === undefined ? start : (places[error.offset] ?? places.at(-1) ?? start);
      remarks.set(place.card, [`${ECHO_INDENT}${' '.repeat(place.column)}$`, error.message]);
      isSound = false;
    }
  }
  return { plan, remarks, isSound };
}

/** Statements and options can also come from places that the lab does not read. */
function checkOtherSources(step: Step): void {
  const ddname = ['DFSPARM', 'SYMNAMES'].find((name) => (step.describe(name)?.kind ?? 'dummy') !== 'dummy');
  if (ddname) throw notSimulated(`THE ${ddname} DD`);
  const options = step.parm.replace(/\([^)]*\)/g, '').split(',');
  const option = options.find((each) => ![...ACCEPTED_OPTIONS, '', 'SIZE'].includes(each.split('=')[0]!));
  if (option) throw notSimulated(`${option} IN PARM`);
}
