import type { Clock } from '../../kernel/clock.ts';
import { zeroPad } from '../../kernel/time.ts';
import type { DataSet } from '../dasd/data-set.ts';
import { AllocationFailure, type DataSets } from '../data-sets/data-sets.ts';
import type { Action, DataSetTarget, DdDefinition, StepDefinition } from '../jcl/job-definition.ts';
import type { Execution } from '../jes2/jes2.ts';
import { DSID } from '../jes2/spool.ts';
import { allocated, allocatedTo, allocationFailed, disposed, disposedName, type Fate } from './allocation-messages.ts';

interface AllocatedDataSet {
  readonly kind: 'dataSet';
  readonly target: DataSetTarget;
  readonly dataSet: DataSet;
  readonly isNew: boolean;
}

/** A DD statement bound to what it names. */
export type Allocation = { readonly dd: DdDefinition } & (
  | AllocatedDataSet
  | { readonly kind: 'dummy' }
  | { readonly kind: 'inStream'; readonly dsid: number }
  | { readonly kind: 'sysout'; readonly dsid: number; readonly outputClass: string }
);

export type DataSetAllocation = Extract<Allocation, { kind: 'dataSet' }>;

/** The step cannot start, which ends the job with a JCL error. */
export class StepAllocationError extends Error {
  readonly line: number;
  readonly lines: readonly string[];

  constructor(line: number, lines: readonly string[]) {
    super(lines.join(' '));
    this.line = line;
    this.lines = lines;
  }
}

/** Allocates each step's DD statements and carries out their dispositions, for one job. */
export class Allocator {
  readonly #dataSets: DataSets;
  readonly #execution: Execution;
  readonly #temporaryPrefix: string;
  /** By the name that JCL knows them by. */
  readonly #passed = new Map<string, { readonly dataSet: DataSet; readonly ddname: string }>();
  readonly #createdByJob = new Set<DataSet>();
  #nextDsid: number;
  #unnamedCount = 0;

  constructor(dataSets: DataSets, clock: Clock, execution: Execution) {
    const { job } = execution;
    this.#dataSets = dataSets;
    this.#execution = execution;
    this.#temporaryPrefix = `${clock.format('SYSyyddd.Thhmmss')}.RA000.${job.name}`;
    this.#nextDsid = DSID.firstOwn + job.spool.filter(({ dsid }) => dsid >= DSID.firstOwn).length;
  }

  /** All or nothing: if one DD fails, the data sets that this step created are deleted again. */
  allocate(step: StepDefinition): Allocation[] {
    const { job, definition } = this.#execution;
    const hasSteplib = step.dds.some(({ name }) => name === 'STEPLIB');
    const allocations: Allocation[] = [];
    let ddname = '';
    let concatenation = 0;
    try {
      for (const dd of [...(hasSteplib ? [] : definition.joblib), ...step.dds]) {
        [ddname, concatenation] = dd.name ? [dd.name, 0] : [ddname, concatenation + 1];
        const place = `${job.name} ${step.name} ${ddname}${concatenation ? ` +${zeroPad(concatenation, 3)}` : ''}`;
        allocations.push(this.#allocateDd(dd, place));
      }
    } catch (error) {
      for (const each of allocations) if (each.kind === 'dataSet' && each.isNew) this.#dataSets.delete(each.dataSet);
      throw error;
    }
    if (allocations.length > 0) this.#report(`IEF236I ALLOC. FOR ${job.name} ${step.name}`);
    for (const allocation of allocations) this.#report(...this.#describe(allocation));
    return allocations;
  }

  dispose(allocations: readonly Allocation[], abended: boolean): void {
    const { job } = this.#execution;
    for (const allocation of allocations) {
      if (allocation.kind === 'dataSet') this.#disposeDataSet(allocation, allocation.dd.name, abended);
      else if (allocation.kind !== 'dummy') {
        const name = `${job.owner}.${job.name}.${job.id}.D${zeroPad(allocation.dsid, 7)}.?`;
        this.#report(disposedName(name, allocation.kind === 'sysout' ? 'SYSOUT' : 'SYSIN'));
      }
    }
  }

  /** A data set that was passed and never received is deleted if this job created it, and kept otherwise. */
  disposeUnreceived(): void {
    for (const { dataSet, ddname } of this.#passed.values()) {
      const isDeleted = this.#createdByJob.has(dataSet);
      if (isDeleted) this.#dataSets.delete(dataSet);
      this.#report(...disposed(dataSet, ddname, isDeleted ? 'DELETED' : 'KEPT'));
    }
    this.#passed.clear();
  }

  #allocateDd(dd: DdDefinition, place: string): Allocation {
    const { target } = dd;
    if (target.kind === 'dummy') return { dd, kind: 'dummy' };
    if (target.kind === 'inStream') return { dd, kind: 'inStream', dsid: DSID.firstOwn + target.index };
    if (target.kind === 'sysout')
      return { dd, kind: 'sysout', dsid: this.#nextDsid++, outputClass: target.outputClass };
    const { status } = target.disposition;
    const existing = target.temporary
      ? this.#passed.get(jclName(target))?.dataSet
      : this.#dataSets.find(target.name, target.volume);
    if (existing && status !== 'NEW') return { dd, kind: 'dataSet', target, dataSet: existing, isNew: false };
    const name = target.temporary ? this.#temporaryName(target.name) : target.name;
    if (status === 'OLD' || status === 'SHR') {
      throw new StepAllocationError(dd.line, [`IEFA107I ${place} - DATA SET ${name} NOT FOUND`]);
    }
    try {
      const { type, space, temporary } = target;
      const dataSet = this.#dataSets.create({ name, type, space, temporary, dcb: dd.dcb });
      this.#createdByJob.add(dataSet);
      return { dd, kind: 'dataSet', target, dataSet, isNew: true };
    } catch (error) {
      throw error instanceof AllocationFailure
        ? new StepAllocationError(dd.line, allocationFailed(place, name, error))
        : error;
    }
  }

  #temporaryName(coded: string): string {
    return `${this.#temporaryPrefix}.${coded ? `${coded}.H01` : `R01${zeroPad(++this.#unnamedCount, 5)}`}`;
  }

  #describe(allocation: Allocation): string[] {
    const { name } = allocation.dd;
    if (allocation.kind !== 'dataSet') return [allocatedTo(allocation.kind === 'dummy' ? 'DMY' : 'JES2', name)];
    return allocated(allocation.dataSet, this.#dataSets.deviceOf(allocation.dataSet), name, allocation.isNew);
  }

  #disposeDataSet(allocation: AllocatedDataSet, ddname: string, abended: boolean): void {
    const { target, dataSet } = allocation;
    const key = target.name ? jclName(target) : dataSet.name;
    const action = actionFor(allocation, abended);
    this.#passed.delete(key);
    if (action === 'PASS') this.#passed.set(key, { dataSet, ddname });
    this.#report(...disposed(dataSet, ddname, this.#carryOut(action, dataSet)));
  }

  #carryOut(action: Action, dataSet: DataSet): Fate {
    const { catalog } = this.#dataSets;
    if (action === 'DELETE') this.#dataSets.delete(dataSet);
    // SMS keeps every data set cataloged, whatever the JCL asks.
    if (action === 'UNCATLG' && !dataSet.classes) catalog.remove(dataSet.name);
    if (action === 'CATLG' && this.#dataSets.find(dataSet.name, dataSet.volume) === dataSet) {
      catalog.add({ type: 'nonvsam', name: dataSet.name, volume: dataSet.volume });
    }
    return ({ DELETE: 'DELETED', KEEP: 'KEPT', PASS: 'PASSED', CATLG: 'CATALOGED', UNCATLG: 'UNCATALOGED' } as const)[
      action
    ];
  }

  #report(...lines: readonly string[]): void {
    const { definition, job, log } = this.#execution;
    if (definition.listsAllocations || job.steps.some(({ result }) => result.kind === 'abend')) log.note(...lines);
  }
}

function jclName({ name, temporary }: DataSetTarget): string {
  return temporary ? `&&${name}` : name;
}

function actionFor({ target, isNew }: AllocatedDataSet, abended: boolean): Action {
  const byDefault = isNew ? 'DELETE' : 'KEEP';
  const { normal = byDefault, abnormal } = target.disposition;
  // A temporary data set has no abnormal disposition and is never kept.
  if (target.temporary) return normal === 'DELETE' ? 'DELETE' : 'PASS';
  if (!abended) return normal;
  return abnormal ?? (normal === 'PASS' ? byDefault : normal);
}
