import type { System } from '../system/system.ts';
import type { Job } from './job.ts';

export interface Initiator {
  readonly number: number;
  readonly system: System;
  /** In the order in which it looks for work. */
  readonly classes: string;
  job?: Job | undefined;
}

/** Matches waiting jobs with idle initiators: by class, then priority, then order of arrival. */
export class Initiators {
  readonly all: readonly Initiator[];
  readonly #waiting = new Map<string, Job[]>();

  constructor(systems: readonly System[], classLists: readonly string[]) {
    this.all = systems.flatMap((system) =>
      classLists.map((classes, index) => ({ number: index + 1, system, classes })),
    );
  }

  on(system: System): Initiator[] {
    return this.all.filter((initiator) => initiator.system === system);
  }

  /** The jobs of a class that await execution, the next to run first. */
  waitingIn(jobClass: string): readonly Job[] {
    return this.#waiting.get(jobClass) ?? [];
  }

  add(job: Job): void {
    const jobs = this.#waiting.get(job.jobClass) ?? [];
    this.#waiting.set(job.jobClass, jobs);
    jobs.splice(jobs.findLastIndex((other) => other.priority >= job.priority) + 1, 0, job);
  }

  remove(job: Job): void {
    const jobs = this.#waiting.get(job.jobClass) ?? [];
    if (jobs.includes(job)) jobs.splice(jobs.indexOf(job), 1);
  }

  /** Gives work to every idle initiator that can have some, and returns those. */
  select(): Initiator[] {
    const started: Initiator[] = [];
    for (const initiator of this.all) {
      if (initiator.job) continue;
      initiator.job = this.#findWork(initiator);
      if (!initiator.job) continue;
      this.remove(initiator.job);
      started.push(initiator);
    }
    return started;
  }

  /** JES2 never runs two jobs of one name at once. */
  namesake(job: Job): Job | undefined {
    return this.all.find((initiator) => initiator.job?.name === job.name && initiator.job !== job)?.job;
  }

  serving(job: Job): Initiator[] {
    return this.all.filter((initiator) => initiator.classes.includes(job.jobClass) && mayRunOn(job, initiator.system));
  }

  #findWork({ classes, system }: Initiator): Job | undefined {
    for (const jobClass of classes) {
      const job = this.waitingIn(jobClass).find((each) => !each.held && mayRunOn(each, system) && !this.namesake(each));
      if (job) return job;
    }
    return undefined;
  }
}

function mayRunOn(job: Job, system: System): boolean {
  return job.affinity?.includes(system.name) ?? true;
}
