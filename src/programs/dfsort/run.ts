import { forEachRecord, RDW_LENGTH, type RecordBatch } from '../../kernel/records.ts';
import type { Work } from '../../kernel/work.ts';
import { dataLength, isFixed, isVariable, mergeDcb, type RecordFormat } from '../../zos/dasd/record-format.ts';
import type { InputFile, OutputFile, Step } from '../../zos/step/program.ts';
import type { Listing } from '../listing.ts';
import { endOf } from './fields.ts';
import { ICE, SortFault } from './messages.ts';
import type { Plan, SortKey } from './plan.ts';
import { keyLengthOf, sortKeys, writeKey } from './sorter.ts';

/** Records and keys together. The whole sort is held in memory. */
const CAPACITY_BYTES = 1 << 30;
const CPU_MICROS_PER_RECORD = 0.1;
const RECORDS_PER_TURN = 50_000;

/** The records of one batch that INCLUDE or OMIT lets through, by where each begins, RDW included. */
interface Selection {
  readonly bytes: Uint8Array;
  readonly starts: Uint32Array;
}

/** One sort or copy from SORTIN to SORTOUT. */
export class SortRun {
  readonly #step: Step;
  readonly #plan: Plan;
  readonly #listing: Listing;
  readonly #keys: readonly SortKey[];
  readonly #input: InputFile;
  #recordsIn = 0;
  #recordsOut = 0;

  constructor(step: Step, plan: Plan, listing: Listing) {
    this.#step = step;
    this.#plan = plan;
    this.#listing = listing;
    this.#keys = plan.copy ? [] : plan.keys!;
    this.#input = this.#openInput();
  }

  *run(): Work {
    if (this.#plan.copy) yield* this.#copy();
    else yield* this.#sort();
  }

  *#copy(): Work {
    const write = this.#openOutput();
    for (let selection = yield* this.#read(); selection; selection = yield* this.#read()) {
      for (const start of selection.starts) write(selection.bytes, start);
    }
    this.#reportCounts();
  }

  /** SORTOUT is opened only once all of SORTIN is read, so the two may be the same data set. */
  *#sort(): Work {
    const keyLength = keyLengthOf(this.#keys);
    const selections: Selection[] = [];
    let count = 0;
    let storage = 0;
    for (let selection = yield* this.#read(); selection; selection = yield* this.#read()) {
      selections.push(selection);
      count += selection.starts.length;
      storage += selection.bytes.length + selection.starts.length * keyLength;
      if (storage > CAPACITY_BYTES) throw new SortFault(ICE.capacity(count));
    }
    this.#step.noteStorage(storage);

    const keys = new Uint8Array(count * keyLength);
    const batchOf = new Uint32Array(count);
    const startOf = new Uint32Array(count);
    let record = 0;
    let bytesSorted = 0;
    for (const [batch, { bytes, starts }] of selections.entries()) {
      for (const start of starts) {
        writeKey(this.#keys, bytes, start, keys, record * keyLength);
        bytesSorted += this.#lengthAt(bytes, start);
        batchOf[record] = batch;
        startOf[record++] = start;
      }
      yield* this.#charge(starts.length);
    }
    const order = yield* sortKeys(keys, keyLength, (records) => this.#charge(records));

    const write = this.#openOutput();
    for (let from = 0; from < count; from += RECORDS_PER_TURN) {
      const turn = order.subarray(from, from + RECORDS_PER_TURN);
      for (const each of turn) write(selections[batchOf[each]!]!.bytes, startOf[each]!);
      yield* this.#charge(turn.length);
    }
    this.#listing.line('ICE080I 0 IN MAIN STORAGE SORT');
    this.#reportCounts();
    this.#listing.line(`ICE134I 0 NUMBER OF BYTES SORTED: ${bytesSorted}`);
  }

  *#read(): Work<Selection | undefined> {
    const batch = yield* this.#input.read();
    if (!batch) return undefined;
    this.#recordsIn += batch.count;
    yield* this.#charge(batch.count);
    return this.#select(batch);
  }

  #select(batch: RecordBatch): Selection {
    const { filter } = this.#plan;
    const { bytes } = batch;
    const [filterEnd, keyEnd] = [endOf(filter?.fields ?? []), endOf(this.#keys)];
    const starts = new Uint32Array(batch.count);
    let kept = 0;
    forEachRecord(batch, (dataStart, end) => {
      const start = batch.fixedLength ? dataStart : dataStart - RDW_LENGTH;
      if (end - start < filterEnd) throw new SortFault(ICE.shortRecord(end - start, filterEnd));
      if (filter && filter.holds(bytes, start) !== (filter.statement === 'INCLUDE')) return;
      if (end - start < keyEnd) throw new SortFault(ICE.shortRecord(end - start, keyEnd));
      starts[kept++] = start;
    });
    return { bytes, starts: starts.subarray(0, kept) };
  }

  #openInput(): InputFile {
    const { jobName, stepName } = this.#step;
    const [sortin, sortout] = ['SORTIN', 'SORTOUT'].map((ddname) => {
      const dd = this.#step.describe(ddname);
      if (!dd) throw new SortFault(ICE.notDefined(ddname));
      return dd.dcb;
    });
    if (!sortin!.lrecl && !sortin!.blksize) throw new SortFault(ICE.attributes('SORTIN', 'BLKSIZE', '12'));
    if (!isFixed(sortin!) && !isVariable(sortin!)) throw new SortFault(ICE.attributes('SORTIN', 'RECFM', '01'));
    if (sortout!.recfm && sortout!.recfm[0] !== sortin!.recfm![0])
      throw new SortFault(ICE.attributes('SORTOUT', 'RECFM', '04'));
    const input = this.#step.openInput('SORTIN')!;
    const { format } = input;
    this.#listing.line(
      `ICE201I 0 RECORD TYPE IS ${format.recfm[0]!} - DATA STARTS IN POSITION ${isFixed(format) ? 1 : 5}`,
    );
    this.#listing.line(
      `ICE088I 0 ${jobName.padEnd(8)}.${stepName.padEnd(8)}.        , INPUT ${describeFormat(format)}`,
    );
    const { filter } = this.#plan;
    if (filter && endOf(filter.fields) > format.lrecl) throw new SortFault(ICE.beyondRecord(filter.statement));
    if (endOf(this.#keys) > format.lrecl) throw new SortFault(ICE.beyondRecord('SORT'));
    return input;
  }

  /** Returns the function that writes the record which begins at `start`. */
  #openOutput(): (bytes: Uint8Array, start: number) => void {
    const { format } = this.#input;
    const dcb = mergeDcb(this.#step.describe('SORTOUT')!.dcb, { ...format, blksize: 0 });
    const output: OutputFile = this.#step.openOutput('SORTOUT', dcb)!;
    const { lrecl } = output.format;
    if (isFixed(format) && lrecl !== format.lrecl) {
      this.#listing.line(
        `ICE171I 0 SORTOUT LRECL OF ${lrecl} IS DIFFERENT FROM SORTIN(NN) LRECL OF ${format.lrecl} - RC=0`,
      );
    }
    this.#listing.line(`ICE090I 0 OUTPUT ${describeFormat(output.format)}`);
    // DFSORT pads a fixed record with binary zeros, not blanks.
    const padded = isFixed(format) && lrecl > format.lrecl ? new Uint8Array(lrecl) : undefined;
    return (bytes, start) => {
      const length = this.#lengthAt(bytes, start);
      this.#recordsOut++;
      if (padded) {
        padded.set(bytes.subarray(start, start + length));
        output.put(padded);
      } else if (isFixed(format)) output.put(bytes, start, start + lrecl);
      else if (length - RDW_LENGTH > dataLength(output.format)) throw new SortFault(ICE.longRecord(length, lrecl));
      else output.put(bytes, start + RDW_LENGTH, start + length);
    };
  }

  #lengthAt(bytes: Uint8Array, start: number): number {
    return isFixed(this.#input.format) ? this.#input.format.lrecl : (bytes[start]! << 8) | bytes[start + 1]!;
  }

  #charge(records: number): Work {
    return this.#step.compute(records * CPU_MICROS_PER_RECORD);
  }

  #reportCounts(): void {
    this.#listing.line(`ICE055I 0 INSERT 0, DELETE ${this.#recordsIn - this.#recordsOut}`);
    this.#listing.line(`ICE054I 0 RECORDS - IN: ${this.#recordsIn}, OUT: ${this.#recordsOut}`);
    if (this.#recordsOut === 0) this.#listing.line('ICE173I 0 NO RECORDS FOR THE SORTOUT DATA SET - RC=0');
  }
}

function describeFormat({ recfm, lrecl, blksize }: RecordFormat): string {
  return `LRECL = ${lrecl}, BLKSIZE = ${blksize}, TYPE = ${recfm}`;
}
