import { matchesMask } from '../../kernel/text.ts';
import type { CommandContext, OperatorCommand } from '../console/commands.ts';
import type { Jes2 } from './jes2.ts';
import type { Job } from './job.ts';

/** J12, JOB00012, J1-20, J(12), J'NAME', JOB(NAME) or JQ(NAME); names may hold * and ?. */
const JOBS = String.raw`(?:JOBQ|JQ|JOB|J)?(?:(?<=[JBQ])\(?(\d+)(?:-(\d+|\*))?\)?|[('](.+?)[)'])`;

/** $D, $A, $H, $C and $P for jobs; $D A and $D I. */
export function jes2Commands(jes2: Jes2): OperatorCommand[] {
  function forJobs(verb: string, options: string, act: (job: Job, context: CommandContext) => void): OperatorCommand {
    return {
      pattern: new RegExp(`^\\$${verb}${JOBS}${options}$`),
      run: (context) => {
        const jobs = jes2.queue.jobs.filter((job) => job.kind === 'job' && isChosen(job, context.operands));
        if (jobs.length === 0)
          context.reject(`$HASP003 RC=(52),${verb} JOB  - NO SELECTABLE ENTRIES FOUND MATCHING SPECIFICATION`);
        else if (verb !== 'D' && context.operands[2] && jobs.length > 1) {
          context.reject(`PLX024E ${jobs.length} JOBS HAVE THAT NAME. GIVE THE JOB NUMBER`);
        } else for (const job of jobs) act(job, context);
      },
    };
  }

  function cancel(job: Job, { respond }: CommandContext, purge: boolean): void {
    respond(describeJob(job, purge ? ',PURGE=YES,CANCEL=YES' : ',CANCEL=YES'));
    jes2.cancel(job, purge);
  }

  function setHeld(job: Job, { respond }: CommandContext, held: boolean): void {
    // Described first, since a released job may start at once.
    respond(describeJob({ ...job, held }));
    jes2.setHeld(job, held);
  }

  function displayActive({ system, respond }: CommandContext): void {
    const jobs = jes2.initiators.on(system).flatMap(({ job }) => job ?? []);
    if (jobs.length === 0) respond('$HASP612 NO ACTIVE JOBS');
    for (const job of jobs) respond(describeJob(job));
  }

  function displayInitiators({ system, respond }: CommandContext): void {
    for (const { number, classes, job } of jes2.initiators.on(system)) {
      const status = `STATUS=${job ? 'ACTIVE' : 'INACTIVE'},CLASS=${classes},NAME=${number}`;
      respond(`$HASP892 ${`INIT(${number})`.padEnd(9)} ${status}${job ? `,JOBID=${job.id}` : ''}`);
    }
  }

  return [
    { pattern: /^\$DA$/, run: displayActive },
    { pattern: /^\$DI(?:NIT)?$/, run: displayInitiators },
    forJobs('D', '', (job, { respond }) => respond(describeJob(job))),
    forJobs('A', '', (job, context) => setHeld(job, context, false)),
    forJobs('H', '', (job, context) => setHeld(job, context, true)),
    forJobs('C', '(,P|,PURGE)?', (job, context) => cancel(job, context, context.operands[3] !== undefined)),
    forJobs('P', '', (job, context) => {
      // Unlike $C, $P lets a running job finish.
      if (job.phase !== 'execution') return cancel(job, context, true);
      jes2.purgeAtEnd(job);
      context.respond(describeJob(job, ',PURGE=YES'));
    }),
  ];
}

function isChosen(job: Job, [first, last, mask]: CommandContext['operands']): boolean {
  if (mask !== undefined) return matchesMask(mask, job.name);
  return job.number >= Number(first) && (last === '*' || job.number <= Number(last ?? first));
}

function describeJob(job: Job, more: string = ''): string[] {
  const statuses = {
    conversion: 'AWAITING CONVERSION',
    input: 'AWAITING EXECUTION',
    execution: `EXECUTING/${job.executingOn ?? ''}`,
    output: 'AWAITING HARDCOPY',
  };
  const name = `JOB(${job.name})`;
  const affinity = job.affinity?.join(',') ?? 'ANY';
  return [
    `$HASP890 ${name}`,
    `$HASP890 ${name.padEnd(14)} STATUS=(${statuses[job.phase]}),CLASS=${job.jobClass},`,
    `$HASP890 ${''.padEnd(14)} PRIORITY=${job.priority},SYSAFF=(${affinity}),HOLD=(${job.held ? 'JOB' : 'NONE'})${more}`,
  ];
}
