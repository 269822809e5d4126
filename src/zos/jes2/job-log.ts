/*
 * JESMSGLG, by column:   1 carriage control   2-9 time   11-18 job id   20 action mark   21- text
 * JESJCL:                statement number ends in 9, the card begins in 11, the job id is in 83-90
 * JESYSMSG:              statement number ends in 10, text begins in 12; other messages begin in 2
 */
import type { Clock } from '../../kernel/clock.ts';
import { withCommas, wrap } from '../../kernel/text.ts';
import { formatTime, minutes } from '../../kernel/time.ts';
import type { Message, MessageSource, OperatorConsole, Routing } from '../console/operator-console.ts';
import type { Diagnostic, ListedLine } from '../jcl/converter.ts';
import { type Job, outputOf } from './job.ts';
import { DSID, type Spool } from './spool.ts';

const LISTING_WIDTH = 122;

export interface JobLogParts {
  readonly spool: Spool;
  readonly console: OperatorConsole;
  readonly clock: Clock;
  readonly nodeName: string;
}

/** Writes the three data sets in which JES2 and the system tell a job's story. */
export class JobLog {
  readonly #job: Job;
  readonly #parts: JobLogParts;

  constructor(job: Job, parts: JobLogParts) {
    this.#job = job;
    this.#parts = parts;
  }

  get source(): MessageSource {
    const { executingOn, submittingSystem, id } = this.#job;
    return { systemName: executingOn ?? submittingSystem, origin: id, copy: (message) => this.#copy(message) };
  }

  begin(messageClass: string): void {
    const { spool, clock, nodeName } = this.#parts;
    const dataSets = { JESMSGLG: DSID.jobLog, JESJCL: DSID.jclListing, JESYSMSG: DSID.systemMessages };
    for (const [ddname, dsid] of Object.entries(dataSets)) {
      spool.create(this.#job, { dsid, ddname, step: 'JES2', outputClass: messageClass, hasCarriageControl: true });
    }
    const [system, node] = [this.#job.submittingSystem, nodeName].map((name) => [...name].join(' '));
    const title = `J E S 2  J O B  L O G  --  S Y S T E M  ${system!}  --  N O D E  ${node!}`;
    this.#put(DSID.jobLog, `1${' '.repeat(19)}${title}`);
    this.#put(DSID.jobLog, '0');
    this.#put(
      DSID.jobLog,
      `${this.#stamp()}---- ${clock.format('weekday,').padEnd(10)} ${clock.format('dd mon yyyy')} ----`,
    );
  }

  /** To the console and JESMSGLG; with the programmer's routing code, to JESYSMSG as well. */
  announce(text: string | readonly string[], routing: Routing = 'operator'): void {
    this.#parts.console.write(this.source, text, routing);
  }

  announceAction(text: string): void {
    this.#parts.console.write(this.source, text, 'operator', 'action');
  }

  /** To JESYSMSG alone. */
  note(...lines: readonly string[]): void {
    for (const line of lines) this.#put(DSID.systemMessages, ` ${line}`);
  }

  listJcl(listing: readonly ListedLine[]): void {
    for (const { statement, text } of listing) {
      const shown = statement === 1 ? text.slice(0, 72).padEnd(72) + this.#job.id : text;
      for (const [index, line] of wrap(shown, LISTING_WIDTH).entries()) {
        this.#put(DSID.jclListing, `${String(index === 0 ? (statement ?? '') : '').padStart(9)} ${line}`);
      }
    }
  }

  listDiagnostics(diagnostics: readonly Diagnostic[]): void {
    if (diagnostics.length > 0) this.note(' STMT NO. MESSAGE');
    for (const { statement, id, text } of diagnostics)
      this.note(`${String(statement ?? '').padStart(9)} ${id} ${text}`);
  }

  writeStatistics(): void {
    const { started, spool } = this.#job;
    const control = started === undefined ? '0' : '-';
    const line = (figure: string, label: string): void =>
      this.#put(DSID.jobLog, `${control}${figure.padStart(13)} ${label}`);
    this.#put(DSID.jobLog, '0------ JES2 JOB STATISTICS ------');
    if (started !== undefined) line(formatTime(started, 'dd mon yyyy'), 'JOB EXECUTION DATE');
    line(withCommas(spool.find(({ dsid }) => dsid === DSID.cards)?.recordCount ?? 0), 'CARDS READ');
    const output = outputOf(this.#job);
    const linesToCome = 4;
    const records = output.reduce((sum, dataSet) => sum + dataSet.recordCount, linesToCome);
    const bytes = output.reduce((sum, dataSet) => sum + dataSet.byteCount, 0);
    line(withCommas(records), 'SYSOUT PRINT RECORDS');
    line('0', 'SYSOUT PUNCH RECORDS');
    line(withCommas(Math.ceil(bytes / 1024)), 'SYSOUT SPOOL KBYTES');
    const elapsed = started === undefined ? 0 : Math.max(0, this.#parts.clock.local - started);
    line((elapsed / minutes(1)).toFixed(2), 'MINUTES EXECUTION TIME');
  }

  #copy({ text: [first, ...rest], number, routing, needsAction }: Message): void {
    this.#put(DSID.jobLog, `${this.#stamp()}${needsAction ? '*' : ' '}${first!}${number ? `  ${number}` : ''}`);
    for (const line of rest) this.#put(DSID.jobLog, `    ${number!.padEnd(16)}${line}`);
    if (routing === 'programmer') this.note(first!, ...rest);
  }

  #stamp(): string {
    return ` ${this.#parts.clock.format('hh.mm.ss')} ${this.#job.id} `;
  }

  /** A job that is cancelled before conversion has no log yet. */
  #put(dsid: number, line: string): void {
    const dataSet = this.#parts.spool.find(this.#job, dsid);
    if (dataSet) this.#parts.spool.putText(dataSet, line);
  }
}
