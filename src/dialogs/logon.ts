import { describeError } from '../kernel/refusal.ts';
import type { Work } from '../kernel/work.ts';
import { dataSetListUtility } from './ispf/data-set-list.ts';
import type { DataSetServices } from './ispf/data-set-use.ts';
import { Menus } from './ispf/menu.ts';
import { error, type Message } from './message.ts';
import type { SdsfServices } from './sdsf/frame.ts';
import { sdsf } from './sdsf/sdsf.ts';
import { type Dialog, Session, type SessionParts } from './session.ts';

/** Thrown into a session to end it from outside. */
export class HangUp extends Error {}

export type DialogServices = DataSetServices & SdsfServices;

/** The programs that menu panels name in `PGM( )`. */
function dialogsOf(services: DialogServices): Record<string, Dialog> {
  return { ISRUDL: dataSetListUtility(services), ISFISP: sdsf(services) };
}

/** One user's time in ISPF, from the primary menu until they leave it or hang up. */
export function* runIspf(parts: Omit<SessionParts, 'systemVariable'>, services: DialogServices): Work {
  const variables = systemVariables(parts.space, services);
  const systemVariable = (name: string): string | undefined => variables[name]?.();
  const menus = new Menus(new Session({ ...parts, systemVariable }), dialogsOf(services));
  for (let message: Message | undefined; ;) {
    const attentions = parts.terminal.attentionCount;
    try {
      return yield* menus.show(undefined, message);
    } catch (thrown) {
      if (thrown instanceof HangUp) return;
      // A fault in one dialog must not take the sysplex with it, unless even the primary menu cannot be shown.
      if (parts.terminal.attentionCount === attentions) throw thrown;
      message = error('', `PLX050E The dialog failed inside the lab: ${describeError(thrown)}`);
    }
  }
}

function systemVariables(
  space: SessionParts['space'],
  { clock, sysplexName }: DialogServices,
): Record<string, () => string> {
  return {
    ZUSER: () => space.identity.user,
    ZSYSID: () => space.systemName,
    ZSYSPLEX: () => sysplexName,
    ZTIME: () => clock.format('hh:mm'),
    ZDATESTD: () => clock.format('yyyy/mo/dd'),
  };
}
