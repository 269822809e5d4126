import { upperCase } from '../../kernel/text.ts';
import type { Work } from '../../kernel/work.ts';
import { DialogError, type Message, messageFor } from '../message.ts';
import type { Variables } from '../panels/variables.ts';
import type { Dialog, Session } from '../session.ts';

const PRIMARY_MENU = 'ISR@PRIM';

/** Menus are panels whose )PROC sets ZSEL to `PANEL(name)`, `PGM(name)`, `EXIT`, or `?` for an unknown option. */
export class Menus {
  readonly #session: Session;
  readonly #dialogs: Readonly<Record<string, Dialog>>;

  constructor(session: Session, dialogs: Readonly<Record<string, Dialog>>) {
    this.#session = session;
    this.#dialogs = dialogs;
  }

  /** Returns when the user leaves the menu. */
  *show(panel: string = PRIMARY_MENU, firstMessage?: Message): Work {
    const variables: Variables = {};
    for (let message = firstMessage; ;) {
      const reply = yield* this.#session.display({ panel, variables, message, isPrimary: panel === PRIMARY_MENU });
      if (reply.kind !== 'enter' || variables['ZSEL'] === 'EXIT') return;
      try {
        message = undefined;
        yield* this.#select(variables);
      } catch (thrown) {
        message = messageFor(thrown);
      }
    }
  }

  *#select({ ZSEL: selection = '', ZTRAIL: option = '', ZCMD: typed = '' }: Variables): Work {
    if (selection.trim() === '') return;
    const [, kind, name = ''] = /^(PANEL|PGM)\((.+)\)$/.exec(selection) ?? [];
    const dialog = kind === 'PGM' ? this.#dialogs[name] : undefined;
    if (dialog) yield* dialog(this.#session, option);
    else if (kind !== 'PANEL')
      throw new DialogError('Invalid option', `${upperCase(typed)} is not one of the options listed.`);
    else if (option === '') yield* this.show(name);
    else {
      const variables: Variables = { ZCMD: option };
      this.#session.process(name, variables);
      yield* this.#select(variables);
    }
  }
}
