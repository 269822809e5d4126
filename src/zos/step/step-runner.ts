import type { Clock } from '../../kernel/clock.ts';
import type { Random } from '../../kernel/random.ts';
import { describeError } from '../../kernel/refusal.ts';
import { hex, upperCase } from '../../kernel/text.ts';
import { zeroPad } from '../../kernel/time.ts';
import { sleep, type Work } from '../../kernel/work.ts';
import type { OperatorConsole } from '../console/operator-console.ts';
import type { DataSets } from '../data-sets/data-sets.ts';
import type { StepDefinition } from '../jcl/job-definition.ts';
import type { Execution } from '../jes2/jes2.ts';
import type { Ending } from '../jes2/job.ts';
import { Abend, abendHalves, CANCEL_CODE, UNSIMULATED_CODE } from '../system/abend.ts';
import type { Storage } from './accounting.ts';
import type { Allocation } from './allocator.ts';
import type { Program, Step } from './program.ts';
import { StepFiles } from './step-files.ts';

/** The CPU time, in microseconds, that it takes to attach a program and to end it. */
const ATTACH_COST = { least: 1500, most: 2500 } as const;
const PROGRAM_BYTES = 4096;

export interface StepParts {
  readonly clock: Clock;
  readonly random: Random;
  readonly console: OperatorConsole;
  readonly dataSets: DataSets;
  readonly programs: readonly Program[];
}

/** Runs the program of a step whose DD statements are allocated, and reports how it ended. */
export function* runProgram(
  parts: StepParts,
  execution: Execution,
  definition: StepDefinition,
  allocations: readonly Allocation[],
): Work<{ ending: Ending; storage: Storage }> {
  const { job, space, log } = execution;
  const files = new StepFiles(execution, parts.dataSets, allocations);
  let above = 0;
  const step: Step = {
    jobName: job.name,
    stepName: definition.name,
    parm: definition.parm,
    get localTime() {
      return parts.clock.local;
    },
    describe: (ddname) => files.describe(ddname),
    openInput: (ddname, dcb) => files.openInput(ddname, dcb),
    openOutput: (ddname, dcb) => files.openOutput(ddname, dcb),
    tell: (text) => log.announce(text, 'programmer'),
    ask: (text) => space.wait(parts.console.ask(log.source, text)),
    compute: (duration) => space.compute(duration),
    wait: (duration) => space.wait(sleep(duration)),
    noteStorage: (bytes) => (above += bytes),
  };
  let ending: Ending;
  try {
    yield* space.compute(parts.random.between(ATTACH_COST.least, ATTACH_COST.most));
    const program = parts.programs.find(({ names }) => names.includes(definition.program));
    const code = program ? yield* program.run(step) : standIn(execution, definition);
    files.closeAll(false);
    yield* space.compute(0);
    log.note(`IEF142I ${job.name} ${definition.name} - STEP WAS EXECUTED - COND CODE ${zeroPad(code, 4)}`);
    ending = { kind: 'code', code };
  } catch (error) {
    const abend = error instanceof Abend ? error : reportLabFault(execution, definition, error);
    files.closeAll(true);
    reportAbend(parts.clock, execution, abend);
    ending = { kind: 'abend', code: abend.code };
  }
  return { ending, storage: { below: PROGRAM_BYTES + files.bufferBytes, above } };
}

function standIn({ job, log }: Execution, { name, program }: StepDefinition): number {
  const code = job.standIns[program] ?? job.standIns['*'];
  if (code !== undefined) {
    log.announce(
      `PLX013I ${program} IS NOT IN THE LAB. A STAND-IN ENDS THE STEP WITH RC=${zeroPad(code, 4)}`,
      'programmer',
    );
    return code;
  }
  log.announce(`CSV003I REQUESTED MODULE ${program.padEnd(8)} NOT FOUND`, 'programmer');
  log.announce(`CSV028I ABEND806-04  JOBNAME=${job.name.padEnd(8)}  STEPNAME=${name}`, 'programmer');
  throw new Abend('S806', 4);
}

/** A fault in one program must not take the sysplex with it. */
function reportLabFault({ log }: Execution, { program }: StepDefinition, error: unknown): Abend {
  log.announce(`PLX014E ${program} FAILED INSIDE THE LAB: ${upperCase(describeError(error))}`, 'programmer');
  return new Abend(UNSIMULATED_CODE);
}

function reportAbend(clock: Clock, { job, space, log }: Execution, { code, reason }: Abend): void {
  const [system, user] = abendHalves(code);
  const reasonCode = hex(reason, 8);
  if (code !== CANCEL_CODE) {
    // No instructions run in the lab, so there is no PSW and there are no registers to show.
    const completion = code.startsWith('S') ? `SYSTEM COMPLETION CODE=${system}` : `  USER COMPLETION CODE=${user}`;
    const symptoms = [
      'IEA995I SYMPTOM DUMP OUTPUT',
      `${completion}  REASON CODE=${reasonCode}`,
      ` TIME=${clock.format('hh.mm.ss')}  SEQ=${zeroPad(job.number, 5)}  CPU=0000  ASID=${hex(space.asid, 4)}`,
      ' END OF SYMPTOM DUMP',
    ];
    log.announce(symptoms, 'programmer');
  }
  log.announce(`IEF450I ${job.name} ${space.stepName} - ABEND=S${system} U${user} REASON=${reasonCode}`);
  log.note(
    `IEF472I ${job.name} ${space.stepName} - COMPLETION CODE - SYSTEM=${system} USER=${user} REASON=${reasonCode}`,
  );
}
