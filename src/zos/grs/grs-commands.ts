import type { Clock } from '../../kernel/clock.ts';
import { hex, matchesMask } from '../../kernel/text.ts';
import type { CommandContext, OperatorCommand } from '../console/commands.ts';
import type { Grs, Resource } from './grs.ts';

/** D GRS,C and D GRS,RES=. */
export function grsCommands(grs: Grs, clock: Clock): OperatorCommand[] {
  function report(resources: readonly Resource[], whenNone: string): string[] {
    const body = resources.length > 0 ? resources.flatMap(describe) : [whenNone];
    return [`ISG343I ${clock.format('hh.mm.ss')} GRS STATUS`, ...body];
  }

  function displayContention({ respond }: CommandContext): void {
    const contended = grs.resources.filter(({ queue }) => queue.requests.some((request) => !request.granted));
    respond([
      ...report(contended, 'NO ENQ RESOURCE CONTENTION EXISTS'),
      'NO REQUESTS PENDING FOR ISGLOCK STRUCTURE',
      'NO LATCH CONTENTION EXISTS',
    ]);
  }

  function displayResources({ operands: [major, minor = '*'], respond }: CommandContext): void {
    const chosen = grs.resources.filter((each) => matchesMask(major!, each.major) && matchesMask(minor, each.minor));
    respond(report(chosen, `NO REQUESTORS FOR RESOURCE  ${major!.padEnd(8)} ${minor}`));
  }

  return [
    { pattern: /^DISPLAY GRS,(?:C|CONTENTION)(?: |$)/, run: displayContention },
    { pattern: /^DISPLAY GRS,RES=\(([^,)]+)(?:,([^,)]+))?\)(?: |$)/, run: displayResources },
  ];
}

/** The lab has no virtual storage, so the TCB address is zero. */
function describe({ major, minor, queue }: Resource): string[] {
  const rows = queue.requests.map(({ owner, mode, granted }) => {
    const who = `${owner.systemName.padEnd(9)} ${owner.identity.jobName.padEnd(18)} ${hex(owner.asid, 4)}`;
    return `${who}       00000000 ${mode === 'shared' ? '  SHARE  ' : 'EXCLUSIVE'}    ${granted ? 'OWN' : 'WAIT'}`;
  });
  return [
    `S=SYSTEMS ${major.padEnd(8)} ${minor}`,
    'SYSNAME        JOBNAME         ASID     TCBADDR   EXC/SHR    STATUS',
    ...rows,
  ];
}
