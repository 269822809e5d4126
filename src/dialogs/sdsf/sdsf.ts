import { upperCase } from '../../kernel/text.ts';
import type { Dialog } from '../session.ts';
import { Frame, PanelSwitch, type SdsfPanel, type SdsfScreen, type SdsfServices } from './frame.ts';
import { log } from './log.ts';
import { status } from './status.ts';
import { TableScreen } from './table-screen.ts';

const PANELS: readonly SdsfPanel[] = [status, log];

/** Option S. Ending any panel that a panel command opened leads back to the main menu. */
export function sdsf(services: SdsfServices): Dialog {
  return function* (session, option) {
    const frame = new Frame(session, services, PANELS);
    let next = PANELS.find(({ name }) => name === upperCase(option));
    for (;;) {
      const panel = next;
      next = undefined;
      try {
        yield* frame.show(panel ? panel.open(frame) : mainMenu(frame));
        if (!panel) return;
      } catch (thrown) {
        if (!(thrown instanceof PanelSwitch)) throw thrown;
        next = thrown.target;
      }
    }
  };
}

function mainMenu({ services }: Frame): SdsfScreen {
  return new TableScreen<SdsfPanel>({
    title: `SDSF MENU V2R5M0    ${services.sysplexName.padEnd(9)} ${services.system.name}`,
    rows: () => PANELS,
    keyOf: ({ name }) => name,
    columns: [
      { title: 'NAME', width: 8, value: ({ name }) => name, colour: () => 'white' },
      { title: 'Description', width: 24, value: ({ description }) => description },
      { title: 'Group', width: 8, value: ({ group }) => group },
    ],
    actions: {
      S: (panel) => {
        throw new PanelSwitch(panel);
      },
    },
  });
}
