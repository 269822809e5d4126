import type { Collection } from '../kernel/store/collection.ts';
import type { Work } from '../kernel/work.ts';
import type { AddressSpace } from '../zos/system/address-space.ts';
import { CommandHistory } from './command-line.ts';
import { Display, type Navigation } from './display.ts';
import { type Message, messageFor } from './message.ts';
import type { PanelLibrary } from './panels/definition.ts';
import type { Pools, Variables } from './panels/variables.ts';
import type { TsoTerminal } from './tso-terminal.ts';
import type { Reply, View } from './view.ts';

export interface SessionParts {
  readonly terminal: TsoTerminal;
  readonly space: AddressSpace;
  readonly panels: PanelLibrary;
  /** Each user's lasting variables. */
  readonly profiles: Collection<Variables>;
  /** ZUSER, ZTIME and their kin. */
  readonly systemVariable: (name: string) => string | undefined;
}

/** A menu option's program. `option` is the rest of a path such as `S.ST`. */
export type Dialog = (session: Session, option: string) => Work;

/** One user's ISPF: the display service that all dialogs share. */
export class Session {
  readonly terminal: TsoTerminal;
  readonly space: AddressSpace;
  readonly #parts: SessionParts;
  readonly #navigation: Navigation;

  constructor(parts: SessionParts) {
    this.#parts = parts;
    this.terminal = parts.terminal;
    this.space = parts.space;
    this.#navigation = { history: new CommandHistory(), jump: undefined, showHelp: (panel) => this.#help(panel) };
  }

  get user(): string {
    return this.space.identity.user;
  }

  *display(view: View): Work<Reply> {
    const panel = this.#parts.panels.get(view.panel);
    return yield* new Display(this.terminal, this.#navigation, panel, this.#pools(view.variables), view).run();
  }

  /**
   * Displays a panel until the user ends it. `handle` returns the message to show next; an error that the user can
   * mend is shown in the same way.
   */
  *loop(view: () => Omit<View, 'message'>, handle: (reply: Reply) => Work<Message | undefined>): Work {
    for (let message: Message | undefined; ;) {
      const reply = yield* this.display({ ...view(), message });
      if (reply.kind === 'end' || reply.kind === 'cancel') return;
      try {
        message = yield* handle(reply);
      } catch (thrown) {
        message = messageFor(thrown);
      }
    }
  }

  /** Runs a panel's )INIT and )PROC without showing it, as when a path such as 3.4 passes through a menu. */
  process(panelName: string, variables: Variables): void {
    const panel = this.#parts.panels.get(panelName);
    const pools = this.#pools(variables);
    panel.init(pools);
    panel.proc(pools);
  }

  *#help(panel: string): Work {
    for (let reply: Reply | undefined; !reply || reply.kind === 'scroll';)
      reply = yield* this.display({ panel, variables: {} });
  }

  #pools(variables: Variables): Pools {
    const { profiles, systemVariable } = this.#parts;
    return {
      get: (name) => variables[name] ?? systemVariable(name) ?? '',
      set: (name, value) => (variables[name] = value),
      load: (name) => (variables[name] = profiles.get(this.user)?.[name] ?? ''),
      save: (name) => {
        const profile = profiles.get(this.user) ?? {};
        if (profile[name] !== variables[name]) profiles.set(this.user, { ...profile, [name]: variables[name] ?? '' });
      },
    };
  }
}
