import { EBCDIC_BLANK } from '../../kernel/code-page.ts';
import { type DataSet, findMember } from '../dasd/data-set.ts';
import { OutOfSpace } from '../dasd/data-set-writer.ts';
import { hasCarriageControl, type RecordFormat } from '../dasd/record-format.ts';
import type { DataSets } from '../data-sets/data-sets.ts';
import type { Execution } from '../jes2/jes2.ts';
import type { Allocation, DataSetAllocation } from './allocator.ts';
import { hasSameRecords } from './dcb-merge.ts';
import type { IoErrors } from './io-errors.ts';

/** Where an output file's records go. `abended` says that the program did not close it. */
interface Sink {
  put(bytes: Uint8Array, start: number, end: number): void;
  close(abended: boolean): void;
}

export function openSink(
  execution: Execution,
  dataSets: DataSets,
  allocation: Allocation,
  format: RecordFormat,
  errors: IoErrors,
): Sink {
  if (allocation.kind === 'dummy') return { put: () => undefined, close: () => undefined };
  if (allocation.kind === 'inStream') throw errors.unsimulated('WRITING TO IN-STREAM DATA');
  if (allocation.kind === 'dataSet') return dataSetSink(dataSets, allocation, format, errors);
  const { job, space, spool } = execution;
  const { dsid, outputClass, dd } = allocation;
  const dataSet =
    spool.find(job, dsid) ?? spool.create(job, { dsid, outputClass, ddname: dd.name, step: space.stepName });
  dataSet.hasCarriageControl = hasCarriageControl(format);
  return {
    put: (bytes, start, end) => {
      let last = end;
      while (last > start && bytes[last - 1] === EBCDIC_BLANK) last--;
      spool.put(dataSet, bytes, start, last);
    },
    close: () => undefined,
  };
}

function dataSetSink(dataSets: DataSets, allocation: DataSetAllocation, format: RecordFormat, errors: IoErrors): Sink {
  const { dataSet, target } = allocation;
  const member = errors.checkMember(allocation);
  const append = target.disposition.status === 'MOD';
  if (keepsOldRecords(dataSet, append) && !hasSameRecords(dataSet.dcb, format)) {
    throw errors.unsimulated('MIXING RECORD FORMATS IN ONE DATA SET');
  }
  if (append && member !== undefined && findMember(dataSet, member)) throw errors.abend(allocation, 'B14', 0x04);
  const writer = dataSets.openWriter(dataSet, format, append);
  const toAbend = (error: unknown): unknown =>
    error instanceof OutOfSpace ? errors.abend(allocation, error.code, error.code === 'B14' ? 0x0c : 0x04) : error;
  return {
    put: (bytes, start, end) => {
      try {
        writer.put(bytes, start, end);
      } catch (error) {
        throw toAbend(error);
      }
    },
    close: (abended) => {
      // An abend keeps what a sequential data set has so far, but stows no member.
      if (abended && member !== undefined) return writer.abandon();
      try {
        if (member !== undefined) writer.endMember(member);
        writer.commit();
      } catch (error) {
        writer.abandon();
        throw toAbend(error);
      }
      if (target.space?.release && !abended) dataSets.releaseUnusedSpace(dataSet);
    },
  };
}

function keepsOldRecords(dataSet: DataSet, append: boolean): boolean {
  return dataSet.members.length > 0 || (append && dataSet.records.length > 0);
}
