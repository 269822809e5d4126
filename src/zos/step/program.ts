import type { RecordBatch } from '../../kernel/records.ts';
import type { Micros } from '../../kernel/time.ts';
import type { Work } from '../../kernel/work.ts';
import type { Dcb, RecordFormat } from '../dasd/record-format.ts';

/** What EXEC PGM= runs. It returns its return code, or throws an `Abend`. */
export interface Program {
  /** Its name and aliases. */
  readonly names: readonly string[];
  run(step: Step): Work<number>;
}

/** All that a program sees of the system. Files left open are closed when the step ends. */
export interface Step {
  readonly jobName: string;
  readonly stepName: string;
  readonly parm: string;
  readonly localTime: Micros;

  /** What JCL and the data set's label say of a DD, without opening it. Undefined if there is no such DD. */
  describe(ddname: string): DdDescription | undefined;
  /** `dcb` is the program's own, and wins over JCL and the label. A missing DD gives IEC130I and undefined. */
  openInput(ddname: string, dcb?: Dcb): InputFile | undefined;
  openOutput(ddname: string, dcb?: Dcb): OutputFile | undefined;

  /** Writes to the console and the job's log. */
  tell(text: string): void;
  /** Asks the operator and waits for the reply. */
  ask(text: string): Work<string>;

  /** Charges CPU time. Other tasks, and CANCEL, get their turn only here and at the other yields. */
  compute(duration: Micros): Work;
  wait(duration: Micros): Work;
  /** Counts towards the storage that the step's end reports. */
  noteStorage(bytes: number): void;
}

export interface DdDescription {
  readonly kind: 'dataSet' | 'dummy' | 'sysout' | 'inStream';
  readonly dcb: Dcb;
}

export interface InputFile {
  readonly format: RecordFormat;
  /** The next records, about a megabyte of them, or undefined at the end. */
  read(): Work<RecordBatch | undefined>;
}

export interface OutputFile {
  readonly format: RecordFormat;
  /** Data only, without an RDW. A short fixed record is filled with blanks. */
  put(bytes: Uint8Array, start?: number, end?: number): void;
  close(): void;
}
