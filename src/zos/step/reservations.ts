import type { LockMode } from '../../kernel/lock-queue.ts';
import type { Work } from '../../kernel/work.ts';
import { dataSetResource, type Enq, type Grs } from '../grs/grs.ts';
import type { JobDefinition } from '../jcl/job-definition.ts';
import type { Execution } from '../jes2/jes2.ts';

interface Need {
  readonly mode: LockMode;
  readonly lastStep: number;
}

/** The SYSDSN ENQs of a job: all taken before its first step, each given up after the last step that names it. */
export class Reservations {
  readonly #grs: Grs;
  readonly #execution: Execution;
  readonly #held = new Map<Enq, Need>();

  constructor(grs: Grs, execution: Execution) {
    this.#grs = grs;
    this.#execution = execution;
  }

  *acquire(): Work {
    const { job, definition, space, log } = this.#execution;
    for (const [name, need] of needsOf(definition)) {
      this.#held.set(this.#grs.enqueue(space, dataSetResource(name), need.mode), need);
    }
    const unavailable = [...this.#held.keys()].filter((enq) => !enq.request.granted);
    if (unavailable.length === 0) return;
    log.announce(`IEF861I FOLLOWING RESERVED DATA SET NAMES UNAVAILABLE TO ${job.name}`);
    for (const { resource } of unavailable) log.announce(`IEF863I DSN = ${resource.minor} ${job.name} RC = 04`);
    log.announceAction(`IEF099I JOB ${job.name} WAITING FOR DATA SETS`);
    yield* space.wait(this.#grs.awaitGrant(unavailable));
  }

  releaseThrough(stepIndex: number): void {
    for (const [enq, { lastStep }] of this.#held) {
      if (lastStep > stepIndex) continue;
      this.#held.delete(enq);
      this.#grs.dequeue(enq);
    }
  }
}

function needsOf({ joblib, steps }: JobDefinition): Map<string, Need> {
  const needs = new Map<string, Need>();
  for (const [index, step] of steps.entries()) {
    for (const { target } of [...joblib, ...step.dds]) {
      if (target.kind !== 'dataSet' || target.temporary) continue;
      const earlier = needs.get(target.name);
      const { status, normal, abnormal } = target.disposition;
      // Nobody else may be using a data set that is to be deleted.
      const isShared = status === 'SHR' && ![normal, abnormal].includes('DELETE') && earlier?.mode !== 'exclusive';
      // A passed data set may still be deleted when the job ends.
      const lastStep = normal === 'PASS' ? Infinity : index;
      needs.set(target.name, { mode: isShared ? 'shared' : 'exclusive', lastStep });
    }
  }
  return needs;
}
