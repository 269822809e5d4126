import type { Work } from '../../kernel/work.ts';
import type { Grs } from '../grs/grs.ts';
import type { StepDefinition } from '../jcl/job-definition.ts';
import type { Execution } from '../jes2/jes2.ts';
import type { Completion, StepOutcome, StepResult } from '../jes2/job.ts';
import { Abend, CANCEL_CODE, TIME_LIMIT_CODE } from '../system/abend.ts';
import { Accounting, type Storage } from './accounting.ts';
import { type Allocation, Allocator, StepAllocationError } from './allocator.ts';
import { anyTestHolds, bypassReason } from './conditions.ts';
import { Reservations } from './reservations.ts';
import { runProgram, type StepParts } from './step-runner.ts';

const FLUSHED: StepResult = { kind: 'flush' };

export interface JobParts extends StepParts {
  readonly grs: Grs;
}

/** What an initiator does with a job: reserves its data sets, then allocates, runs and ends each step. */
export class JobRunner {
  readonly #parts: JobParts;
  readonly #execution: Execution;
  readonly #allocator: Allocator;
  readonly #accounting: Accounting;
  readonly #reservations: Reservations;

  constructor(parts: JobParts, execution: Execution) {
    this.#parts = parts;
    this.#execution = execution;
    this.#allocator = new Allocator(parts.dataSets, parts.clock, execution);
    this.#accounting = new Accounting(execution, parts.clock);
    this.#reservations = new Reservations(parts.grs, execution);
  }

  *run(): Work<Completion> {
    const { job, definition, log } = this.#execution;
    log.note(
      `IEFA111I ${job.name} IS USING THE FOLLOWING JOB RELATED SETTINGS:`,
      '         SWA=ABOVE,TIOT SIZE=64K,DSENQSHR=DISALLOW,GDGBIAS=JOB',
    );
    const completion = yield* this.#runSteps();
    for (const { name, program } of definition.steps.slice(job.steps.length))
      job.steps.push({ name, program, result: FLUSHED });
    this.#allocator.disposeUnreceived();
    this.#reservations.releaseThrough(Infinity);
    this.#accounting.endJob();
    return completion;
  }

  *#runSteps(): Work<Completion> {
    const { job, definition, log, spool } = this.#execution;
    try {
      yield* this.#reservations.acquire();
    } catch (error) {
      if (!(error instanceof Abend)) throw error;
      log.announce(`IEF251I ${job.name} JOB CANCELLED`, 'programmer');
      return { kind: 'cancelled' };
    }
    for (const [index, step] of definition.steps.entries()) {
      if (anyTestHolds(definition.tests, job.steps)) {
        log.note(`IEF201I ${job.name} ${job.steps.at(-1)!.name} - JOB TERMINATED BECAUSE OF CONDITION CODES`);
        break;
      }
      spool.checkpoint(job);
      yield* this.#runStep(step);
      if (job.errors.length > 0) {
        log.announce(`IEF453I ${job.name} - JOB FAILED - JCL ERROR`);
        return { kind: 'jclError' };
      }
      this.#reservations.releaseThrough(index);
    }
    return overallEnding(job.steps);
  }

  *#runStep(step: StepDefinition): Work {
    const { job, definition, space, log } = this.#execution;
    space.stepName = step.name;
    this.#accounting.startStep();
    const reason = this.#mustStop() ? 'abend' : bypassReason(step.condition, job.steps);
    if (reason && reason !== 'abend')
      log.note(`IEF202I ${job.name} ${step.name} - STEP WAS NOT RUN BECAUSE OF ${reason}`);
    const allocations = reason ? undefined : this.#allocate(step);
    let result = FLUSHED;
    let storage: Storage = { below: 0, above: 0 };
    if (allocations) {
      space.cpuLimit = Math.min(definition.cpuLimit ?? Infinity, space.usage.cpu + (step.cpuLimit ?? Infinity));
      ({ ending: result, storage } = yield* runProgram(this.#parts, this.#execution, step, allocations));
    } else log.note(`IEF272I ${job.name} ${step.name} - STEP WAS NOT EXECUTED.`);
    job.steps.push({ name: step.name, program: step.program, result });
    if (allocations) this.#allocator.dispose(allocations, result.kind === 'abend');
    this.#accounting.endStep(step.name, result, storage);
  }

  #allocate(step: StepDefinition): Allocation[] | undefined {
    const { job, log } = this.#execution;
    try {
      return this.#allocator.allocate(step);
    } catch (error) {
      if (!(error instanceof StepAllocationError)) throw error;
      log.note(...error.lines);
      const [, id, text] = /^(\S+) (.*)$/.exec(error.message)!;
      job.errors.push({ line: error.line, id: id!, text: text! });
      return undefined;
    }
  }

  /** Not even EVEN or ONLY runs a step after a cancel, or once the job's own time is used up. */
  #mustStop(): boolean {
    const { job, definition, space } = this.#execution;
    const isOutOfTime = space.usage.cpu >= (definition.cpuLimit ?? Infinity);
    return job.steps.some(
      ({ result }) =>
        result.kind === 'abend' && (result.code === CANCEL_CODE || (result.code === TIME_LIMIT_CODE && isOutOfTime)),
    );
  }
}

/** The last abend, or else the highest return code. */
function overallEnding(steps: readonly StepOutcome[]): Completion {
  const results = steps.map(({ result }) => result);
  const abend = results.findLast((result) => result.kind === 'abend');
  return (
    abend ?? { kind: 'code', code: Math.max(0, ...results.map((result) => (result.kind === 'code' ? result.code : 0))) }
  );
}
