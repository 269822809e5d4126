import { zeroPad } from '../../kernel/time.ts';
import type { Work } from '../../kernel/work.ts';
import type { CommandProcessor } from '../../zos/console/commands.ts';
import type { OperatorConsole } from '../../zos/console/operator-console.ts';
import type { Jes2 } from '../../zos/jes2/jes2.ts';
import type { System } from '../../zos/system/system.ts';
import { DialogError, info, type Message } from '../message.ts';
import type { Area } from '../panels/render.ts';
import type { Variables } from '../panels/variables.ts';
import type { Session } from '../session.ts';
import type { Reply } from '../view.ts';

export interface SdsfServices {
  readonly jes2: Jes2;
  readonly console: OperatorConsole;
  readonly commands: CommandProcessor;
  readonly system: System;
  readonly sysplexName: string;
}

/** One of SDSF's panels. */
export interface SdsfScreen {
  readonly panel: 'ISFPCU41' | 'ISFPCU42';
  readonly area: Area;
  /** Reads the model again, and returns the panel's variables. */
  refresh(): Variables;
  handle(reply: Reply): Work<Message | undefined>;
}

/** A command that replaces whatever SDSF is showing, such as ST. */
export interface SdsfPanel {
  readonly name: string;
  readonly description: string;
  readonly group: string;
  open(frame: Frame): SdsfScreen;
}

/** Unwinds to the main menu, which then opens the panel. */
export class PanelSwitch extends Error {
  readonly target: SdsfPanel;

  constructor(target: SdsfPanel) {
    super(target.name);
    this.target = target;
  }
}

/** What all SDSF panels have in common: the panel commands, and `/` with its response. */
export class Frame {
  readonly session: Session;
  readonly services: SdsfServices;
  readonly panels: readonly SdsfPanel[];
  #response: readonly string[] = [];

  constructor(session: Session, services: SdsfServices, panels: readonly SdsfPanel[]) {
    this.session = session;
    this.services = services;
    this.panels = panels;
  }

  *show(screen: SdsfScreen): Work {
    const variables: Variables = {};
    yield* this.session.loop(
      () => ({
        panel: screen.panel,
        variables: Object.assign(variables, screen.refresh()),
        area: this.#underResponse(screen.area),
      }),
      (reply) => this.#handle(screen, reply),
    );
    this.#response = [];
  }

  *issue(command: string): Work<Message> {
    const { commands, system } = this.services;
    const { responses } = yield* commands.issue(system, this.session.user, command);
    this.#response = responses.flatMap(({ systemName, lines }, index) => [
      ...(systemName === responses[index - 1]?.systemName ? [] : [`RESPONSE=${systemName}`]),
      ...lines.map((line) => ` ${line}`),
    ]);
    return info('COMMAND ISSUED', 'The command and all of its response are in the log.');
  }

  *#handle(screen: SdsfScreen, reply: Reply): Work<Message | undefined> {
    this.#response = [];
    if (reply.kind !== 'enter') return yield* screen.handle(reply);
    if (reply.text === '/')
      throw new DialogError('COMMAND MISSING', 'Type an operator command after the slash, as in /D A,L.');
    if (reply.text.startsWith('/')) return yield* this.issue(reply.text.slice(1));
    const target = this.panels.find(({ name }) => name === reply.verb);
    if (target && reply.operands !== '')
      throw new DialogError('INVALID PARAMETER', `In the lab, ${target.name} takes no operands.`);
    if (target) throw new PanelSwitch(target);
    return yield* screen.handle(reply);
  }

  #underResponse(area: Area): Area {
    return {
      draw: (region) => {
        const room = region.rows - 3;
        const lines =
          this.#response.length > room
            ? [...this.#response.slice(0, room - 1), ' (THE REST IS IN THE LOG)']
            : this.#response;
        for (const [index, line] of lines.entries())
          region.canvas.text(region.top + index, 0, line, { colour: 'white' });
        return area.draw({ ...region, top: region.top + lines.length, rows: region.rows - lines.length });
      },
    };
  }
}

/** SDSF counts the carriage control, which it does not show, as column 1. */
export function columnsShown(left: number, right: number): string {
  return `COLUMNS ${zeroPad(left + 1, 2)}-${String(right + 1).padStart(3)}`;
}
