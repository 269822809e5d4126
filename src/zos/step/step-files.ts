import { forEachRecord, type RecordBatch } from '../../kernel/records.ts';
import type { RecordReader } from '../../kernel/store/stored-records.ts';
import type { Work } from '../../kernel/work.ts';
import { Blocker } from '../dasd/blocker.ts';
import { findMember } from '../dasd/data-set.ts';
import {
  completeFormat,
  dataLength,
  type Dcb,
  fixedLengthOf,
  isFixed,
  isVariable,
  type RecordFormat,
} from '../dasd/record-format.ts';
import type { DataSets } from '../data-sets/data-sets.ts';
import type { Execution } from '../jes2/jes2.ts';
import type { Allocation } from './allocator.ts';
import { hasSameRecords, labelOf, mergedDcb } from './dcb-merge.ts';
import { IoErrors, MEMBER_NOT_FOUND } from './io-errors.ts';
import type { DdDescription, InputFile, OutputFile } from './program.ts';
import { openSink } from './sinks.ts';

const QSAM_BUFFERS = 5;
const CPU_MICROS_PER_BLOCK = 8;
const RECORD_TOO_LONG = 0x18;
const SPOOL_BLOCK = 4096;

/** OPEN, GET, PUT and CLOSE for the DD statements of one step. */
export class StepFiles {
  bufferBytes = 0;
  readonly #execution: Execution;
  readonly #dataSets: DataSets;
  readonly #byName = new Map<string, Allocation[]>();
  readonly #openFiles = new Set<(abended: boolean) => void>();

  constructor(execution: Execution, dataSets: DataSets, allocations: readonly Allocation[]) {
    this.#execution = execution;
    this.#dataSets = dataSets;
    let concatenation: Allocation[] = [];
    for (const allocation of allocations) {
      const { name } = allocation.dd;
      if (name) concatenation = [];
      // Of two DD statements with one name, programs get the first.
      if (name && !this.#byName.has(name)) this.#byName.set(name, concatenation);
      concatenation.push(allocation);
    }
  }

  describe(ddname: string): DdDescription | undefined {
    const first = this.#byName.get(ddname)?.[0];
    return first && { kind: first.kind, dcb: mergedDcb(first, {}) };
  }

  openInput(ddname: string, dcb: Dcb = {}): InputFile | undefined {
    const concatenation = this.#find(ddname);
    if (!concatenation) return undefined;
    const errors = new IoErrors(this.#execution, this.#dataSets, ddname);
    // A dummy data set ends the concatenation.
    const dummy = concatenation.findIndex(({ kind }) => kind === 'dummy');
    const parts = dummy < 0 ? concatenation : concatenation.slice(0, dummy);
    const own = this.#complete(concatenation[0]!, dcb, errors);
    const labels = parts.map(labelOf);
    const longest = (field: 'lrecl' | 'blksize'): number =>
      Math.max(own[field], ...labels.map((each) => each[field] ?? 0));
    const format = isFixed(own) ? own : { ...own, lrecl: longest('lrecl'), blksize: longest('blksize') };
    if (labels.some((label) => label.recfm && !hasSameRecords(label, format))) {
      throw errors.unsimulated('READING RECORDS WITH A RECFM OR LRECL OTHER THAN THEIR OWN');
    }
    const readers = parts.map((part) => this.#openReader(part, errors));
    const batches = (function* (): Iterator<RecordBatch, undefined> {
      for (const reader of readers) yield* reader.batches();
    })();
    const blocker = new Blocker(parts[0]?.kind === 'inStream' ? { ...format, blksize: SPOOL_BLOCK } : format);
    const { space } = this.#execution;
    return {
      format,
      *read(): Work<RecordBatch | undefined> {
        const batch = batches.next().value;
        if (!batch) return undefined;
        const before = blocker.blocks;
        forEachRecord(batch, (start, end) => blocker.add(end - start));
        space.countTransfer(blocker.blocks - before, batch.bytes.length);
        yield* space.compute((blocker.blocks - before) * CPU_MICROS_PER_BLOCK);
        return batch;
      },
    };
  }

  openOutput(ddname: string, dcb: Dcb = {}): OutputFile | undefined {
    const allocation = this.#find(ddname)?.[0];
    if (!allocation) return undefined;
    const errors = new IoErrors(this.#execution, this.#dataSets, ddname);
    const format = this.#complete(allocation, dcb, errors);
    const sink = openSink(this.#execution, this.#dataSets, allocation, format, errors);
    const blocker = new Blocker(format);
    const limit = dataLength(format);
    let bytesPut = 0;
    const close = (abended: boolean): void => {
      if (!this.#openFiles.delete(close)) return;
      if (allocation.kind === 'dataSet') this.#execution.space.countTransfer(blocker.blocks, bytesPut);
      sink.close(abended);
    };
    this.#openFiles.add(close);
    return {
      format,
      put: (bytes, start = 0, end = bytes.length) => {
        if (end - start > limit) throw errors.abend(allocation, '002', RECORD_TOO_LONG);
        sink.put(bytes, start, end);
        const length = fixedLengthOf(format) || end - start;
        blocker.add(length);
        bytesPut += length;
      },
      close: () => close(false),
    };
  }

  closeAll(abended: boolean): void {
    for (const close of [...this.#openFiles]) close(abended);
  }

  #find(ddname: string): Allocation[] | undefined {
    const found = this.#byName.get(ddname);
    if (!found) this.#execution.log.announce(`IEC130I ${ddname.padEnd(8)} DD STATEMENT MISSING`, 'programmer');
    return found;
  }

  #complete(allocation: Allocation, programDcb: Dcb, errors: IoErrors): RecordFormat {
    const dcb = mergedDcb(allocation, programDcb);
    const isPdse = allocation.kind === 'dataSet' && allocation.dataSet.type === 'pdse';
    // JES2 does its own blocking, so any block size will do on the spool.
    const isSpooled = allocation.kind === 'sysout' || allocation.kind === 'inStream';
    const format = completeFormat(
      isSpooled && (isFixed(dcb) || isVariable(dcb)) && dcb.lrecl ? { ...dcb, blksize: 0 } : dcb,
      isPdse,
    );
    if ('fault' in format) throw errors.abend(allocation, '013', format.reason);
    this.bufferBytes += isSpooled ? SPOOL_BLOCK : format.blksize * QSAM_BUFFERS;
    return isSpooled && isFixed(format) ? { ...format, blksize: format.lrecl } : format;
  }

  #openReader(allocation: Allocation, errors: IoErrors): RecordReader {
    const { job, spool } = this.#execution;
    let reader: RecordReader;
    if (allocation.kind === 'inStream') reader = spool.open(job, spool.find(job, allocation.dsid)!);
    else if (allocation.kind === 'dataSet') {
      const name = errors.checkMember(allocation);
      const member = name === undefined ? undefined : findMember(allocation.dataSet, name);
      if (name !== undefined && !member) throw errors.abend(allocation, '013', MEMBER_NOT_FOUND);
      reader = this.#dataSets.openReader(allocation.dataSet, member);
    } else throw errors.unsimulated('READING A SYSOUT DATA SET');
    this.#openFiles.add(() => reader.close());
    return reader;
  }
}
