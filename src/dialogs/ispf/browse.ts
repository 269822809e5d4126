import { ebcdic } from '../../kernel/code-page.ts';
import { zeroPad } from '../../kernel/time.ts';
import type { Work } from '../../kernel/work.ts';
import { type DataSet, findMember } from '../../zos/dasd/data-set.ts';
import { dataLength } from '../../zos/dasd/record-format.ts';
import type { DataSets } from '../../zos/data-sets/data-sets.ts';
import { DialogError } from '../message.ts';
import type { Session } from '../session.ts';
import { TextView } from '../views/text-view.ts';
import { titleOf } from './data-set-use.ts';

export function* browse(session: Session, dataSets: DataSets, dataSet: DataSet, memberName?: string): Work {
  const member = memberName === undefined ? undefined : findMember(dataSet, memberName);
  if (memberName !== undefined && !member)
    throw new DialogError('Member not found', `${dataSet.name} has no member ${memberName}.`);
  const width = dataLength(dataSets.formatOf(dataSet));
  const reader = dataSets.openReader(dataSet, member);
  const area = new TextView({
    count: reader.count,
    width,
    line: (index) => ebcdic.decode(reader.record(index)),
    banners: ['Top of Data', 'Bottom of Data'],
    place: (line, left, right) => `Line ${zeroPad(line, 10)} Col ${zeroPad(left, 3)} ${zeroPad(right, 3)}`,
  });
  const variables = { TITLE: titleOf(dataSet, memberName, member?.statistics) };
  try {
    yield* session.loop(
      () => ({ panel: 'ISRBROBA', variables, area }),
      (reply) => area.handle(reply),
    );
  } finally {
    reader.close();
  }
}
