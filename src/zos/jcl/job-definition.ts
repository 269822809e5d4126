import type { Micros } from '../../kernel/time.ts';
import type { DataSetType } from '../dasd/data-set.ts';
import type { Dcb } from '../dasd/record-format.ts';
import type { SpaceRequest } from '../data-sets/space.ts';

export type Comparison = 'GT' | 'GE' | 'EQ' | 'LT' | 'LE' | 'NE';

/** True when `code comparison RC` holds for the step with that index, or without one for any earlier step. */
export interface ReturnCodeTest {
  readonly code: number;
  readonly comparison: Comparison;
  readonly step?: number;
}

export interface StepCondition {
  readonly tests: readonly ReturnCodeTest[];
  readonly afterAbend?: 'EVEN' | 'ONLY' | undefined;
}

export type Action = 'DELETE' | 'KEEP' | 'PASS' | 'CATLG' | 'UNCATLG';

export interface Disposition {
  readonly status: 'NEW' | 'OLD' | 'SHR' | 'MOD';
  readonly normal?: Action | undefined;
  readonly abnormal?: Action | undefined;
}

export interface DataSetTarget {
  readonly kind: 'dataSet';
  /** For a temporary data set, the name after `&&`, or blank. */
  readonly name: string;
  readonly member?: string | undefined;
  readonly temporary: boolean;
  readonly disposition: Disposition;
  readonly type: DataSetType;
  readonly space?: SpaceRequest | undefined;
  readonly volume?: string | undefined;
}

export type DdTarget =
  | DataSetTarget
  | { readonly kind: 'dummy' }
  | { readonly kind: 'sysout'; readonly outputClass: string }
  /** `index` counts the job's in-stream data sets. */
  | { readonly kind: 'inStream'; readonly index: number };

export interface DdDefinition {
  /** Blank for a DD that is concatenated to the one before. */
  readonly name: string;
  readonly line: number;
  readonly dcb: Dcb;
  readonly target: DdTarget;
}

export interface StepDefinition {
  readonly name: string;
  program: string;
  parm: string;
  condition: StepCondition;
  cpuLimit?: Micros | undefined;
  readonly dds: DdDefinition[];
}

/** A converted job: plain data, which waits on the job queue and needs no further parsing. */
export interface JobDefinition {
  programmer: string;
  jobClass: string;
  messageClass: string;
  priority: number;
  /** MSGLEVEL: whether statements after JOB are listed, and whether allocations are reported. */
  listsStatements: boolean;
  listsAllocations: boolean;
  notify?: string;
  typeOfRun?: 'HOLD' | 'SCAN';
  /** The systems that may run it; any if absent. */
  affinity?: string[] | undefined;
  cpuLimit?: Micros | undefined;
  tests: readonly ReturnCodeTest[];
  readonly joblib: DdDefinition[];
  readonly steps: StepDefinition[];
}
