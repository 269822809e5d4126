import { ebcdic } from '../../kernel/code-page.ts';
import { trimBlanks } from '../../kernel/text.ts';
import { convert } from '../jcl/converter.ts';
import type { JobDefinition } from '../jcl/job-definition.ts';
import { type Card, parameterField } from '../jcl/scanner.ts';
import { isName } from '../names.ts';
import type { Deck } from './decks.ts';
import type { Job } from './job.ts';
import { JobLog, type JobLogParts } from './job-log.ts';
import type { JobQueue } from './job-queue.ts';
import { DSID } from './spool.ts';

export interface Submitter {
  readonly user: string;
  readonly systemName: string;
  /** The job id of the logon or job that submits, if one does. */
  readonly from?: string | undefined;
  readonly scanOnly?: boolean | undefined;
  readonly standIns?: Readonly<Record<string, number>> | undefined;
}

/** Takes a job from its cards to a definition that an initiator can run. */
export class InputService {
  readonly #queue: JobQueue;
  readonly #parts: JobLogParts;
  readonly #systemNames: readonly string[];

  constructor(queue: JobQueue, parts: JobLogParts, systemNames: readonly string[]) {
    this.#queue = queue;
    this.#parts = parts;
    this.#systemNames = systemNames;
  }

  /** Spools the cards. From here on the job survives a restart. */
  read({ jobStatement, cards }: Deck, submitter: Submitter): Job {
    const { spool, console } = this.#parts;
    const job = this.#queue.add({
      name: isName(jobStatement.name) ? jobStatement.name : 'INVALID',
      owner: submitter.user,
      kind: 'job',
      submittingSystem: submitter.systemName,
      firstLine: cards[0]!.line,
      scanOnly: submitter.scanOnly ?? false,
      standIns: submitter.standIns ?? {},
    });
    this.#spoolCards(job, DSID.cards, 'JESJCLIN', cards);
    spool.checkpoint(job);
    const programmer = programmerOf(parameterField(jobStatement.pieces));
    const origin = submitter.from ? `FROM ${submitter.from} ${submitter.user}` : '';
    const text = trimBlanks(`$HASP100 ${job.name.padEnd(8)} ON INTRDR      ${programmer.padEnd(21)} ${origin}`);
    console.write({ systemName: submitter.systemName, origin: job.id }, text, 'reader');
    return job;
  }

  /** Writes the JCL listing and its errors. The definition is fit to run only if `job.errors` is empty. */
  convert(job: Job): JobDefinition {
    const surroundings = { user: job.owner, submittingSystem: job.submittingSystem, systemNames: this.#systemNames };
    const { job: definition, listing, diagnostics, inStreamData } = convert(this.#cardsOf(job), surroundings);
    const log = new JobLog(job, this.#parts);
    log.begin(definition.messageClass);
    log.announce(`IRR010I  USERID ${job.owner.padEnd(8)} IS ASSIGNED TO THIS JOB.`, 'none');
    log.listJcl(listing);
    log.listDiagnostics(diagnostics);
    for (const { severity, line, id, text } of diagnostics)
      if (severity === 'error') job.errors.push({ line, id, text });
    if (job.errors.length > 0) log.announce(`IEFC452I ${job.name} - JOB NOT RUN - JCL ERROR`);
    else {
      if (diagnostics.length > 0) log.announce(`IEF677I WARNING MESSAGE(S) FOR JOB ${job.name.padEnd(8)} ISSUED`);
      inStreamData.forEach((cards, index) => this.#spoolCards(job, DSID.firstOwn + index, 'SYSIN', cards));
    }
    job.jobClass = definition.jobClass;
    job.priority = definition.priority;
    job.affinity = definition.affinity;
    job.held ||= definition.typeOfRun === 'HOLD';
    return definition;
  }

  #spoolCards(job: Job, dsid: number, ddname: string, cards: readonly Card[]): void {
    const dataSet = this.#parts.spool.create(job, { dsid, ddname, step: '' });
    for (const { text } of cards) this.#parts.spool.putText(dataSet, text);
  }

  #cardsOf(job: Job): Card[] {
    const { spool } = this.#parts;
    const reader = spool.open(job, spool.find(job, DSID.cards)!);
    const cards = Array.from({ length: reader.count }, (_, index) => ({
      line: job.firstLine + index,
      text: ebcdic.decode(reader.record(index)),
    }));
    reader.close();
    return cards;
  }
}

/** Input service only glances at the JOB statement; the converter judges it. */
function programmerOf(parameters: string): string {
  const [, quoted, plain] = /^(?:\([^)]*\)|'[^']*'|[^,=]*),(?:'((?:[^']|'')*)'|([^,=]*)(?:,|$))/.exec(parameters) ?? [];
  return (quoted?.replaceAll("''", "'") ?? plain ?? '').slice(0, 20);
}
