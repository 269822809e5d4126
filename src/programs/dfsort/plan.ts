import { words } from '../../kernel/text.ts';
import { compileCondition, type Condition } from './condition.ts';
import { type Field, type Format, formatOf, takeField } from './fields.ts';
import { ICE, notSimulated, SortFault } from './messages.ts';
import { type Operand, parseOperands } from './operands.ts';
import type { ControlStatement } from './statements.ts';

const MAX_KEY_BYTES = 4092;
const REFUSED_STATEMENTS = words('ALTSEQ DEBUG INREC JOIN JOINKEYS MERGE MODS OUTFIL OUTREC RECORD REFORMAT SUM');

/** These tune storage and work space, or ask for what happens anyway: equal records keep their order. */
export const ACCEPTED_OPTIONS: readonly string[] = words(`AVGRLEN CKPT CORE DSPSIZE DYNALLOC DYNAPCT DYNSPC EQUALS
  HIPRMAX LIST MAINSIZE MOSIZE NOCHALT NOEQUALS NOVLLONG NOVLSCMP NOVLSHRT RESALL SZERO WORK ZDPRINT`);
const REFUSED_OPTIONS = words(`ARESALL ARESINV CHALT CHECK CINV COBEXIT COLLKEY EFS EXITCK LISTX LOCALE MERGEIN MOWRK
  MSGDDN MSGPRT NOBLKSET NOCHECK NOCINV NOLIST NOLISTX NOMOWRK NOOUTREL NOOUTSEC NORESET NOSOLRF NOSZERO NOVERIFY
  NOVSAMEMT NOVSAMIO NOWRKREL NOWRKSEC NULLOUT NZDPRINT ODMAXBF OVFLO PAD RESET RESINV SDB SKIPREC SMF SOLRF SORTDD
  SORTIN SORTOUT SPANINC STOPAFT TRUNC USEWKDD VERIFY VLLONG VLSCMP VLSHRT VSAMEMT VSAMIO WRKREL WRKSEC Y2PAST`);

export interface SortKey extends Field {
  readonly descending: boolean;
}

/** What the control statements ask for. */
export interface Plan {
  keys?: readonly SortKey[];
  copy?: boolean;
  filter?: Condition & { readonly statement: 'INCLUDE' | 'OMIT' };
  readonly seen: Set<string>;
}

/** Adds one statement to the plan. Returns a warning if it repeats an earlier one, which then stands. */
export function applyStatement(
  plan: Plan,
  { operation, operands: text, lacksContinuation }: ControlStatement,
): string | undefined {
  if (REFUSED_STATEMENTS.includes(operation)) throw notSimulated(`THE ${operation} STATEMENT`);
  if (!['SORT', 'INCLUDE', 'OMIT', 'OPTION'].includes(operation)) throw new SortFault(ICE.statementDefiner);
  if (lacksContinuation) throw new SortFault(ICE.continuation, text.length - 1);
  const group = operation === 'OMIT' ? 'INCLUDE' : operation;
  if (plan.seen.has(group)) return ICE.duplicateStatement;
  plan.seen.add(group);
  const operands = parseOperands(text);
  if (operation === 'SORT') readSort(plan, operands);
  else if (operation === 'OPTION') for (const operand of operands) readOption(plan, operand);
  else plan.filter = { statement: operation === 'OMIT' ? 'OMIT' : 'INCLUDE', ...readCondition(operands) };
  return undefined;
}

function readSort(plan: Plan, operands: readonly Operand[]): void {
  const fields = operands.find(({ word }) => word === 'FIELDS')?.items;
  for (const operand of operands) if (!['FIELDS', 'FORMAT'].includes(operand.word)) checkOption(operand);
  if (!fields) throw new SortFault(ICE.missingFields, 0);
  if (fields.length === 1 && fields[0]!.word === 'COPY') plan.copy = true;
  else plan.keys = readKeys(fields, commonFormat(operands));
}

function readKeys(fields: readonly Operand[], common: Format | undefined): SortKey[] {
  const items = [...fields];
  const keys: SortKey[] = [];
  while (items.length > 0) {
    const { offset } = items[0]!;
    const field = takeField(items, common, ICE.fieldValue);
    const order = items.shift();
    if (field.format === 'SS') throw new SortFault(ICE.format, offset);
    if (order?.word === 'E') throw notSimulated('ORDER E', order.offset);
    if (order?.word !== 'A' && order?.word !== 'D') throw new SortFault(ICE.syntax, order?.offset ?? offset);
    keys.push({ ...field, descending: order.word === 'D' });
    if (keys.reduce((sum, key) => sum + key.length, 0) > MAX_KEY_BYTES) throw new SortFault(ICE.fieldValue, offset);
  }
  return keys;
}

function readCondition(operands: readonly Operand[]): Condition {
  const stranger = operands.find(({ word }) => word !== 'COND' && word !== 'FORMAT');
  const items = operands.find(({ word }) => word === 'COND')?.items;
  if (stranger || !items) throw new SortFault(ICE.operandDefiner, stranger?.offset ?? 0);
  return compileCondition(items, commonFormat(operands));
}

function commonFormat(operands: readonly Operand[]): Format | undefined {
  const operand = operands.find(({ word }) => word === 'FORMAT');
  const format = formatOf(operand?.items?.[0]);
  if (operand && !format) throw new SortFault(ICE.format, operand.offset);
  return format;
}

function readOption(plan: Plan, operand: Operand): void {
  if (operand.word === 'COPY') plan.copy = true;
  else checkOption(operand);
}

function checkOption({ word, items, offset }: Operand): void {
  // An estimate only tunes the sort, but an exact count is checked against the input.
  const isCount = word === 'FILSZ' || word === 'SIZE';
  if (isCount ? /^[EU]\d+$/.test(items?.[0]?.word ?? '') : ACCEPTED_OPTIONS.includes(word)) return;
  if (isCount || REFUSED_OPTIONS.includes(word)) throw notSimulated(`THE OPTION ${word}`, offset);
  throw new SortFault(ICE.operandDefiner, offset);
}
