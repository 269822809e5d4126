import { trimBlanks, words } from '../../kernel/text.ts';
import { isOperatorVerb } from '../console/commands.ts';
import { isName } from '../names.ts';
import { readDdStatement } from './dd-statement.ts';
import { calledProcedure, readExecStatement } from './exec-statement.ts';
import type { JobDefinition, StepDefinition } from './job-definition.ts';
import { defaultJob, readJobStatement, type Surroundings } from './job-statement.ts';
import { JCL, JclFault, type JclMessage } from './messages.ts';
import { type Parameter, parseParameters } from './parameters.ts';
import { type Card, type Item, parameterField, scanCards, type Statement } from './scanner.ts';
import { substituteSymbols } from './symbols.ts';

const MAX_STEPS = 255;
const MAX_DDS_IN_STEP = 3273;

export const REFUSED_OPERATIONS: readonly string[] =
  words(`AFTER BEFORE CNTL COMMAND CONCURRENT ELSE ENDCNTL ENDGROUP ENDIF ENDSET EXPORT
  GJOB IF INCLUDE JCLLIB JOBGROUP JOBSET NOTIFY OUTPUT PEND PROC SCHEDULE SET SJOB XMIT`);

export interface Diagnostic extends JclMessage {
  readonly severity: 'error' | 'warning';
  /** Absent for a fault of the whole job. */
  readonly statement?: number | undefined;
  readonly line: number;
}

/** A line of JESJCL. Only the first card of a statement has a number. */
export interface ListedLine {
  readonly statement?: number | undefined;
  readonly text: string;
}

export interface Conversion {
  /** Fit to run only if no diagnostic is an error. */
  readonly job: JobDefinition;
  readonly listing: readonly ListedLine[];
  readonly diagnostics: readonly Diagnostic[];
  readonly inStreamData: readonly (readonly Card[])[];
}

/** Converts one job's cards, which begin with its JOB statement, and reports every error in them. */
export function convert(cards: readonly Card[], surroundings: Surroundings): Conversion {
  const converter = new Converter(surroundings);
  for (const item of scanCards(cards)) converter.read(item);
  return converter.finish(cards[0]?.line ?? 1);
}

class Converter {
  readonly #surroundings: Surroundings;
  readonly #symbols: ReadonlyMap<string, string>;
  readonly #job = defaultJob();
  readonly #listing: ListedLine[] = [];
  readonly #diagnostics: Diagnostic[] = [];
  readonly #inStreamData: Card[][] = [];
  #statementNumber = 0;
  #firstLine = 0;
  #pieces: readonly Card[] = [];
  /** The JOB statement's substitution line waits for the comments that follow it. */
  #heldLine: ListedLine | undefined;
  /** Inside a refused procedure definition or call, whose statements would only add false errors. */
  #skipping: 'definition' | 'overrides' | undefined;

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
    this.#symbols = new Map([['SYSUID', surroundings.user]]);
  }

  read(item: Item): void {
    if (item.kind === 'null') return;
    const { line, text } = item.cards[0]!;
    this.#firstLine = line;
    if (item.kind === 'statement') return this.#readStatement(item);
    if (this.#job.listsStatements || this.#statementNumber <= 1) this.#listing.push({ text: trimBlanks(text) });
    if (item.kind === 'control') this.#report(JCL.notSimulated(`THE JES2 STATEMENT ${text.split(' ')[0]!}`));
  }

  finish(jobLine: number): Conversion {
    this.#releaseHeldLine();
    if (this.#job.steps.length === 0) this.#diagnostics.push({ ...JCL.noSteps, severity: 'error', line: jobLine });
    return { job: this.#job, listing: this.#listing, diagnostics: this.#diagnostics, inStreamData: this.#inStreamData };
  }

  #readStatement(statement: Statement): void {
    this.#releaseHeldLine();
    this.#statementNumber++;
    this.#pieces = substituteSymbols(statement.pieces, this.#symbols);
    this.#list(statement);
    if (this.#skipping === 'definition') {
      if (statement.operation === 'PEND') this.#skipping = undefined;
      return;
    }
    if (statement.operation === 'EXEC') this.#skipping = undefined;
    this.#attempt(undefined, () => this.#interpret(statement));
  }

  #interpret(statement: Statement): void {
    const { name, operation } = statement;
    if (operation === 'PROC') this.#skipping = 'definition';
    if (REFUSED_OPERATIONS.includes(operation)) throw new JclFault(JCL.notSimulated(`THE ${operation} STATEMENT`));
    if (operation === 'JOB') {
      if (!isName(name)) this.#report(JCL.invalidLabel);
      const draft = { job: this.#job, surroundings: this.#surroundings };
      readJobStatement(this.#parameters(statement), draft, this.#attempt);
    } else if (operation === 'EXEC') this.#readExec(statement);
    else if (operation === 'DD') this.#readDd(statement);
    else if (name === '' && isOperatorVerb(operation)) throw new JclFault(JCL.notSimulated('A COMMAND STATEMENT'));
    else throw new JclFault(JCL.unidentifiedOperation);
  }

  #readExec(statement: Statement): void {
    const { steps } = this.#job;
    if (statement.name !== '' && !isName(statement.name)) this.#report(JCL.invalidLabel);
    if (steps.length === MAX_STEPS) this.#report(JCL.tooManySteps);
    const earlierSteps = steps.slice(0, MAX_STEPS);
    const step: StepDefinition = { name: statement.name, program: '', parm: '', condition: { tests: [] }, dds: [] };
    steps.push(step);
    const parameters = this.#parameters(statement);
    if (calledProcedure(parameters) !== undefined) this.#skipping = 'overrides';
    readExecStatement(parameters, { step, earlierSteps }, this.#attempt);
  }

  #readDd(statement: Statement): void {
    if (this.#skipping) return;
    const { name } = statement;
    const { steps, joblib, messageClass } = this.#job;
    const dds = steps.at(-1)?.dds ?? joblib;
    const isMisplaced = name === '' ? dds.length === 0 : (name === 'JOBLIB') !== (steps.length === 0);
    if (name !== '' && !isName(name)) this.#report(JCL.invalidLabel);
    else if (isMisplaced) this.#report(JCL.misplaced('DD'));
    if (dds.length === MAX_DDS_IN_STEP) this.#report(JCL.overLimit(MAX_DDS_IN_STEP, 'DD STATEMENTS IN A STEP'));
    // A DD in error still holds its place, so that one concatenated to it is not called misplaced.
    const place = dds.push({ name, line: this.#firstLine, dcb: {}, target: { kind: 'dummy' } }) - 1;
    const inStreamIndex = this.#inStreamData.length;
    if (statement.data) this.#inStreamData.push(statement.data);
    const warn = (message: JclMessage): void => this.#report(message, undefined, 'warning');
    const context = { messageClass, inStreamIndex, attempt: this.#attempt, warn };
    dds[place] = { ...dds[place]!, ...readDdStatement(this.#parameters(statement), context) };
  }

  #parameters(statement: Statement): Parameter[] {
    const field = parameterField(this.#pieces);
    if (statement.fault) throw new JclFault(statement.fault, field.length);
    return parseParameters(field, statement.operation);
  }

  readonly #attempt = (parameter: Parameter | undefined, check: () => void): void => {
    try {
      check();
    } catch (error) {
      if (!(error instanceof JclFault)) throw error;
      this.#report(error.report, error.offset ?? parameter?.offset);
    }
  };

  #report(message: JclMessage, offset?: number, severity: Diagnostic['severity'] = 'error'): void {
    const line = offset === undefined ? this.#firstLine : this.#lineAt(offset);
    this.#diagnostics.push({ ...message, severity, statement: this.#statementNumber, line });
  }

  #lineAt(offset: number): number {
    let end = 0;
    const piece = this.#pieces.find(({ text }) => offset < (end += text.length)) ?? this.#pieces.at(-1);
    return piece?.line ?? this.#firstLine;
  }

  #list(statement: Statement): void {
    if (!this.#job.listsStatements) return;
    for (const [index, { text }] of statement.cards.entries()) {
      this.#listing.push({ statement: index === 0 ? this.#statementNumber : undefined, text: trimBlanks(text) });
    }
    const field = parameterField(this.#pieces);
    if (field !== parameterField(statement.pieces)) this.#heldLine = { text: `IEFC653I SUBSTITUTION JCL - ${field}` };
    if (statement.operation !== 'JOB') this.#releaseHeldLine();
  }

  #releaseHeldLine(): void {
    if (this.#heldLine) this.#listing.push(this.#heldLine);
    this.#heldLine = undefined;
  }
}
