import { words } from '../../kernel/text.ts';
import { parseCond } from './cond.ts';
import type { JobDefinition } from './job-definition.ts';
import { applyKeywords, type Attempt, type KeywordTable, splitPositionals } from './keywords.ts';
import { inField, JCL, JclFault, onStatement } from './messages.ts';
import { itemsOf, type Parameter } from './parameters.ts';
import {
  checkName,
  checkRegion,
  choiceValue,
  numberValue,
  outputClassValue,
  positionals,
  singleValue,
  timeValue,
} from './values.ts';

const MAX_PROGRAMMER_NAME = 20;
const MAX_ACCOUNTING = 143;

/** What the converter must know of the installation. */
export interface Surroundings {
  readonly user: string;
  readonly submittingSystem: string;
  readonly systemNames: readonly string[];
}

interface Draft {
  readonly job: JobDefinition;
  readonly surroundings: Surroundings;
}

export function defaultJob(): JobDefinition {
  return {
    programmer: '',
    jobClass: 'A',
    messageClass: 'A',
    priority: 9,
    listsStatements: true,
    listsAllocations: true,
    tests: [],
    joblib: [],
    steps: [],
  };
}

export const JOB_KEYWORDS: KeywordTable<Draft> = {
  honoured: {
    BYTES: checkOutputLimit,
    CARDS: checkOutputLimit,
    CLASS: (parameter, { job }) => (job.jobClass = outputClassValue(parameter, inField('CLASS'))),
    COND: (parameter, { job }) => (job.tests = parseCond(parameter).tests),
    LINES: checkOutputLimit,
    MSGCLASS: (parameter, { job }) => (job.messageClass = outputClassValue(parameter, inField('MSGCLASS'))),
    MSGLEVEL: readMessageLevel,
    NOTIFY: (parameter, { job }) => {
      const user = singleValue(parameter, inField('NOTIFY')).split('.').at(-1)!;
      job.notify = checkName(user, inField('NOTIFY'));
    },
    PAGES: checkOutputLimit,
    PRTY: (parameter, { job }) => (job.priority = numberValue(parameter, 15, inField('PRTY'))),
    REGION: checkRegion,
    SYSAFF: readAffinity,
    SYSTEM: readAffinity,
    TIME: (parameter, { job }) => (job.cpuLimit = timeValue(parameter)),
    TYPRUN: (parameter, { job }) => {
      const type = choiceValue(parameter, ['HOLD', 'SCAN', 'COPY', 'JCLHOLD'], inField('TYPRUN'));
      if (type !== 'HOLD' && type !== 'SCAN') throw new JclFault(JCL.notSimulated(`TYPRUN=${type}`));
      job.typeOfRun = type;
    },
    USER: ({ text }, { surroundings }) => {
      if (text !== surroundings.user) throw new JclFault(JCL.notSimulated('USER= FOR ANOTHER USER'));
    },
  },
  accepted: words('ADDRSPC CCSID EMAIL GDGBIAS GROUP MEMLIMIT PASSWORD PERFORM RD REGIONX SECLABEL UJOBCORR'),
  refused: words('DSENQSHR JESLOG JOBRC RESTART SCHENV'),
};

export function readJobStatement(parameters: readonly Parameter[], draft: Draft, attempt: Attempt): void {
  const [[accounting, programmer, excess], keywords] = splitPositionals(parameters);
  if (excess) throw new JclFault(JCL.tooManyPositionals(onStatement('JOB')), excess.offset);
  draft.job.programmer = programmer?.text.slice(0, MAX_PROGRAMMER_NAME) ?? '';
  applyKeywords('JOB', keywords, JOB_KEYWORDS, draft, attempt);
  if (accounting && accounting.raw.length > MAX_ACCOUNTING + '()'.length) {
    throw new JclFault(JCL.tooLong(onStatement('JOB')), accounting.offset);
  }
  if (programmer && programmer.text.length > MAX_PROGRAMMER_NAME) {
    throw new JclFault(JCL.tooLong(onStatement('JOB')), programmer.offset);
  }
}

function readMessageLevel(parameter: Parameter, { job }: Draft): void {
  const where = inField('MSGLEVEL');
  const [statements, allocations] = positionals(parameter, 2, where);
  if (statements) job.listsStatements = numberValue(statements, 2, where) > 0;
  if (allocations) job.listsAllocations = numberValue(allocations, 1, where) > 0;
}

function readAffinity(parameter: Parameter, { job, surroundings }: Draft): void {
  const coded = itemsOf(parameter).map(({ text }) => text);
  if (coded[0] === 'ANY') return;
  const names = coded.map((name) => name.replace(/^-/, '').replace(/^\*$/, surroundings.submittingSystem));
  const stranger = names.find((name) => !surroundings.systemNames.includes(name));
  if (stranger !== undefined) throw new JclFault(JCL.unknownSystem(stranger));
  const excludes = coded[0]!.startsWith('-');
  job.affinity = surroundings.systemNames.filter((name) => names.includes(name) !== excludes);
}

/** Passing an output estimate only brings a warning, unless the job asks to be cancelled. */
function checkOutputLimit(parameter: Parameter): void {
  const action = itemsOf(parameter)[1]?.text;
  if (action && action !== 'WARNING') throw new JclFault(JCL.notSimulated(`${parameter.keyword!}=(,${action})`));
}
