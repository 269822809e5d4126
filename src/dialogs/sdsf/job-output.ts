import { ebcdic } from '../../kernel/code-page.ts';
import { withCommas } from '../../kernel/text.ts';
import type { Work } from '../../kernel/work.ts';
import { type Job, outputOf, type SpoolDataSet, withoutCarriageControl } from '../../zos/jes2/job.ts';
import { DialogError } from '../message.ts';
import { TextView } from '../views/text-view.ts';
import { columnsShown, type Frame } from './frame.ts';
import { TableScreen } from './table-screen.ts';

const USUAL_PRINT_WIDTH = 133;

/** The S action: the data sets one after another, as they stand now, without their carriage control. */
export function* browseOutput(frame: Frame, job: Job, dataSets: readonly SpoolDataSet[]): Work<undefined> {
  const { spool, queue } = frame.services.jes2;
  if (!queue.has(job)) throw new DialogError('JOB NO LONGER VALID', `${job.id} has been purged.`);
  if (dataSets.length === 0) throw new DialogError('NO DISPLAYABLE DATA', `${job.id} has no output.`);
  let count = 0;
  const parts = dataSets.map((dataSet) => {
    const reader = spool.open(job, dataSet);
    return { dataSet, reader, firstLine: (count += reader.count) - reader.count };
  });
  const partAt = (index: number): (typeof parts)[number] =>
    parts.findLast(({ firstLine }) => firstLine <= Math.max(0, index))!;
  const area = new TextView({
    count,
    width: Math.max(USUAL_PRINT_WIDTH, ...dataSets.map(({ longestRecord }) => longestRecord)),
    banners: ['TOP OF DATA', 'BOTTOM OF DATA'],
    line: (index) => {
      const { dataSet, reader, firstLine } = partAt(index);
      return ebcdic.decode(withoutCarriageControl(dataSet, reader.record(index - firstLine)));
    },
    place: (line, left, right) => {
      const { dataSet, firstLine } = partAt(line - 1);
      return `DSID ${String(dataSet.dsid).padStart(5)} LINE ${String(line - firstLine).padEnd(7)} ${columnsShown(left, right)}`;
    },
  });
  try {
    yield* frame.show({
      panel: 'ISFPCU42',
      area,
      refresh: () => ({ TITLE: `SDSF OUTPUT DISPLAY ${job.name.padEnd(8)} ${job.id}` }),
      handle: (reply) => area.handle(reply),
    });
  } finally {
    for (const { reader } of parts) reader.close();
  }
  return undefined;
}

/** The ? action. */
export function* listDataSets(frame: Frame, job: Job): Work<undefined> {
  const browse = (dataSet: SpoolDataSet): Work<undefined> => browseOutput(frame, job, [dataSet]);
  yield* frame.show(
    new TableScreen<SpoolDataSet>({
      title: `SDSF JOB DATA SET DISPLAY - JOB ${job.name.padEnd(8)} (${job.id})`,
      rows: () => outputOf(job),
      keyOf: ({ dsid }) => String(dsid),
      columns: [
        { title: 'DDNAME', width: 8, value: ({ ddname }) => ddname },
        { title: 'StepName', width: 8, value: ({ step }) => step },
        { title: 'ProcStep', width: 8, value: () => '' },
        { title: 'DSID', width: 4, rightAligned: true, value: ({ dsid }) => dsid },
        { title: 'Owner', width: 8, value: () => job.owner },
        { title: 'C', width: 1, value: ({ outputClass }) => outputClass },
        { title: 'Dest', width: 18, value: () => 'LOCAL' },
        { title: 'Rec-Cnt', width: 7, rightAligned: true, value: ({ recordCount }) => withCommas(recordCount) },
        { title: 'Byte-Cnt', width: 11, rightAligned: true, value: ({ byteCount }) => withCommas(byteCount) },
      ],
      actions: { S: browse },
    }),
  );
  return undefined;
}
