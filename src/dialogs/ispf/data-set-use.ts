import type { Clock } from '../../kernel/clock.ts';
import type { LockMode } from '../../kernel/lock-queue.ts';
import { zeroPad } from '../../kernel/time.ts';
import type { Work } from '../../kernel/work.ts';
import type { DataSet, MemberStatistics } from '../../zos/dasd/data-set.ts';
import type { DataSets } from '../../zos/data-sets/data-sets.ts';
import { type Grs, referenceOf, type ResourceName } from '../../zos/grs/grs.ts';
import type { Jes2 } from '../../zos/jes2/jes2.ts';
import { formatReference } from '../../zos/names.ts';
import { DialogError } from '../message.ts';
import type { Session } from '../session.ts';

/** What the dialogs that work on data sets are handed. */
export interface DataSetServices {
  readonly dataSets: DataSets;
  readonly grs: Grs;
  readonly jes2: Jes2;
  readonly clock: Clock;
}

/** Holds an ENQ while `work` runs. A terminal user is told who has the resource instead of being made to wait. */
export function* holding<Result>(
  { space }: Session,
  grs: Grs,
  resource: ResourceName,
  mode: LockMode,
  work: () => Work<Result>,
): Work<Result> {
  const holder = grs.blocker(resource, mode);
  if (holder) {
    const reference = referenceOf(resource);
    const { jobName, jobId } = holder.identity;
    const long = `${formatReference(reference)} is in use by ${jobName} (${jobId}) on ${holder.systemName}.`;
    throw new DialogError(reference.member ? 'Member in use' : 'Data set in use', long);
  }
  const enq = grs.enqueue(space, resource, mode);
  try {
    return yield* work();
  } finally {
    grs.dequeue(enq);
  }
}

export function versionOf({ version, level }: MemberStatistics): string {
  return `${zeroPad(version, 2)}.${zeroPad(level, 2)}`;
}

export function titleOf(
  dataSet: DataSet,
  member: string | undefined,
  statistics: MemberStatistics | undefined,
): string {
  return formatReference({ name: dataSet.name, member }) + (statistics ? ` - ${versionOf(statistics)}` : '');
}
