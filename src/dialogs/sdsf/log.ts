import { withCommas } from '../../kernel/text.ts';
import type { SystemLog } from '../../zos/console/system-log.ts';
import type { Drawn, Region } from '../panels/render.ts';
import { TextView } from '../views/text-view.ts';
import { columnsShown, type SdsfPanel } from './frame.ts';

const RECORD_WIDTH = 128;
const RECORDS_PER_READ = 1000;
const MAX_REPLIES_SHOWN = 5;

/** LOG: the sysplex's log, with the outstanding replies under it. It opens at the end, and follows it from there. */
export const log: SdsfPanel = {
  name: 'LOG',
  description: 'System log',
  group: 'Log',
  open: ({ services: { console, system } }) => {
    const records = console.log;
    const view = new TextView({
      get count() {
        return records.end - records.start;
      },
      width: RECORD_WIDTH,
      banners: ['TOP OF DATA', 'BOTTOM OF DATA'],
      line: cachedReader(records),
      place: (line, left, right) => `${withCommas(line)}    ${columnsShown(left, right)}`,
    });
    let isFollowing = true;
    const lastPage = (span: number): number => Math.max(0, records.end - records.start + 2 - span);

    function draw(region: Region): Drawn {
      const replies = console.outstandingReplies.slice(0, Math.min(MAX_REPLIES_SHOWN, region.rows - 1));
      const rows = region.rows - replies.length;
      if (isFollowing) view.viewport.rows.first = lastPage(rows);
      for (const [index, { id, source, text }] of replies.entries()) {
        const line = `${source.systemName.padEnd(8)} ${source.origin.padEnd(8)} *${id} ${text}`;
        region.canvas.text(region.top + rows + index, 0, line, { colour: 'white' });
      }
      return view.draw({ ...region, rows });
    }

    return {
      panel: 'ISFPCU42',
      area: { draw },
      refresh: () => ({ TITLE: `SDSF SYSLOG   ${system.name} ${system.name} ${console.outstandingReplies.length}W` }),
      *handle(reply) {
        const { rows } = view.viewport;
        const before = rows.first;
        const message = yield* view.handle(reply);
        if (rows.first !== before) isFollowing = rows.first >= lastPage(rows.span);
        return message;
      },
    };
  },
};

function cachedReader(records: SystemLog): (index: number) => string {
  let first = 0;
  let cached: string[] = [];
  return (index) => {
    const number = records.start + index;
    if (cached[number - first] === undefined) {
      first = Math.max(records.start, number - (number % RECORDS_PER_READ));
      cached = records.read(first, RECORDS_PER_READ);
    }
    return cached[number - first] ?? '';
  };
}
