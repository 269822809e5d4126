import { words } from '../../kernel/text.ts';
import { parseCond } from './cond.ts';
import type { StepDefinition } from './job-definition.ts';
import { applyKeywords, type Attempt, type KeywordTable, splitPositionals } from './keywords.ts';
import { inField, JCL, JclFault, onStatement } from './messages.ts';
import type { Parameter } from './parameters.ts';
import { checkName, checkRegion, singleValue, timeValue } from './values.ts';

const MAX_PARM = 100;

interface Draft {
  readonly step: StepDefinition;
  readonly earlierSteps: readonly StepDefinition[];
}

export const EXEC_KEYWORDS: KeywordTable<Draft> = {
  honoured: {
    COND: (parameter, { step, earlierSteps }) => (step.condition = parseCond(parameter, earlierSteps)),
    PARM: (parameter, { step }) => {
      step.parm = (parameter.list?.map(parmItem).join(',') ?? parameter.text).replaceAll('&&', '&');
      if (step.parm.length > MAX_PARM) throw new JclFault(JCL.tooLong(inField('PARM')));
    },
    PGM: (parameter, { step }) => {
      const name = singleValue(parameter, inField('PGM'));
      if (name.startsWith('*.')) throw new JclFault(JCL.notSimulated('A REFERBACK IN PGM'));
      step.program = checkName(name, inField('PGM'));
    },
    REGION: checkRegion,
    TIME: (parameter, { step }) => (step.cpuLimit = timeValue(parameter)),
  },
  accepted: words('ACCT ADDRSPC CCSID DPRTY DYNAMNBR MEMLIMIT PERFORM RD REGIONX RLSTMOUT TVSAMCOM TVSMSG'),
  refused: words('ABDISPCC PARMDD PROC'),
};

export function calledProcedure([first]: readonly Parameter[]): string | undefined {
  return first && (first.keyword ?? 'PROC') === 'PROC' ? first.text : undefined;
}

export function readExecStatement(parameters: readonly Parameter[], draft: Draft, attempt: Attempt): void {
  const procedure = calledProcedure(parameters);
  if (procedure !== undefined) throw new JclFault(JCL.notSimulated(`CALLING A PROCEDURE (${procedure.slice(0, 8)})`));
  applyKeywords('EXEC', splitPositionals(parameters)[1], EXEC_KEYWORDS, draft, attempt);
  const [first] = parameters;
  if (first?.keyword !== 'PGM' || first.raw === '') {
    const isLate = parameters.slice(1).some(({ keyword }) => keyword === 'PGM');
    throw new JclFault(isLate ? JCL.positionalAfterKeyword : JCL.positionalMissing(onStatement('EXEC')));
  }
}

/** The program gets the commas of a list, but not the outer parentheses or the apostrophes around an item. */
function parmItem({ keyword, text, quoted, raw }: Parameter): string {
  if (keyword) return `${keyword}=${raw}`;
  return quoted ? text : raw;
}
