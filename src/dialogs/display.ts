import { upperCase } from '../kernel/text.ts';
import type { Work } from '../kernel/work.ts';
import type { AttentionKey } from '../screen/image.ts';
import type { Position } from './canvas.ts';
import { type Command, type CommandHistory, JUMP, parseCommand } from './command-line.ts';
import { DialogError, info, type Message, messageFor } from './message.ts';
import type { Panel } from './panels/definition.ts';
import { commandOfKey } from './panels/keylists.ts';
import { actionAt, pullDown } from './panels/pull-down.ts';
import { renderPanel, type Rendering } from './panels/render.ts';
import type { Pools } from './panels/variables.ts';
import type { TsoTerminal } from './tso-terminal.ts';
import type { Reply, View } from './view.ts';
import { type Direction, parseScrollAmount, type ScrollAmount } from './views/viewport.ts';

const SCROLL_COMMANDS = new Map<string, readonly [Direction, amount?: string]>([
  ['UP', ['UP']],
  ['DOWN', ['DOWN']],
  ['LEFT', ['LEFT']],
  ['RIGHT', ['RIGHT']],
  ['TOP', ['UP', 'MAX']],
  ['BOT', ['DOWN', 'MAX']],
  ['BOTTOM', ['DOWN', 'MAX']],
]);

/** What lasts from one panel to the next. */
export interface Navigation {
  readonly history: CommandHistory;
  /** While set, panels end unseen until the primary menu, which takes this as its option. */
  jump: string | undefined;
  showHelp(panel: string): Work;
}

/** One showing of a panel: it goes on until the user does something that the dialog must hear of. */
export class Display {
  readonly #terminal: TsoTerminal;
  readonly #navigation: Navigation;
  readonly #panel: Panel;
  readonly #pools: Pools;
  readonly #view: View;
  #message: Message | undefined;
  #showsLongMessage = false;
  #cursorOverride: Position | undefined;

  constructor(terminal: TsoTerminal, navigation: Navigation, panel: Panel, pools: Pools, view: View) {
    this.#terminal = terminal;
    this.#navigation = navigation;
    this.#panel = panel;
    this.#pools = pools;
    this.#view = view;
    this.#message = view.message;
  }

  *run(): Work<Reply> {
    if (this.#message?.isError) this.#stopNavigation();
    else this.#pools.set('ZCMD', '');
    this.#pools.set('.CURSOR', '');
    this.#panel.init(this.#pools);
    for (;;) {
      try {
        const reply = yield* this.#exchange();
        if (reply) return reply;
      } catch (thrown) {
        this.#message = messageFor(thrown);
        this.#showsLongMessage = false;
        this.#stopNavigation();
      }
    }
  }

  *#exchange(): Work<Reply | undefined> {
    const navigation = this.#navigation;
    if (navigation.jump !== undefined && !this.#view.isPrimary) return this.#leave('end');
    const queued = navigation.jump ?? navigation.history.nextStacked();
    navigation.jump = undefined;
    if (queued !== undefined) {
      this.#pools.set('ZCMD', queued);
      const rendering = this.#render();
      return yield* this.#obey(parseCommand(queued), rendering.inputs[0] ?? { row: 0, column: 0 }, rendering);
    }

    yield* this.#terminal.showLines(() => this.#render().canvas);
    const rendering = this.#render();
    const attention = yield* this.#terminal.converse(rendering.canvas);
    const { cursor, jump } = rendering.canvas.receive(attention);
    if (attention.key !== 'Enter' && !attention.key.startsWith('PF')) return undefined;
    this.#cursorOverride = undefined;
    this.#pools.set('.CURSOR', '');
    if (jump) this.#pools.set('ZCMD', jump);

    const action = attention.key === 'Enter' ? actionAt(rendering, cursor) : undefined;
    const line = action
      ? yield* pullDown(this.#terminal, this.#panel, action, () => this.#render())
      : this.#commandLine(attention.key);
    if (line === undefined) return undefined;
    return yield* this.#obey(parseCommand(navigation.history.unstack(line)), cursor, rendering);
  }

  /** A function key puts its command in front of whatever is on the command line. */
  #commandLine(key: AttentionKey): string {
    const typed = this.#pools.get('ZCMD').trim();
    if (key === 'Enter') {
      if (typed !== '' && upperCase(typed) !== 'RETRIEVE') this.#navigation.history.remember(typed);
      return typed;
    }
    const command = commandOfKey(this.#panel.keylist, Number(key.slice(2)));
    if (!command) throw new DialogError('Key not defined', `${key} has no command on this panel.`);
    return `${command} ${typed}`;
  }

  *#obey(command: Command, cursor: Position, rendering: Rendering): Work<Reply | undefined> {
    const { verb } = command;
    if (verb === 'HELP') return yield* this.#help(cursor, rendering);
    this.#message = undefined;
    this.#showsLongMessage = false;
    if (verb === 'RETRIEVE' || verb === 'ACTIONS') {
      this.#pools.set('ZCMD', verb === 'RETRIEVE' ? this.#navigation.history.retrieve() : '');
      if (verb === 'ACTIONS' && cursor.row > 0) this.#cursorOverride = rendering.actionBar[0];
      return undefined;
    }
    if (verb === 'RETURN' || JUMP.test(verb)) {
      this.#navigation.jump = JUMP.exec(verb)?.[1] ?? '';
      return undefined;
    }
    if (verb === 'END' || verb === 'EXIT') return this.#leave('end');
    if (verb === 'CANCEL' || verb === 'CAN') return this.#leave('cancel');
    const scroll = this.#view.area && SCROLL_COMMANDS.get(verb);
    const usualAmount = this.#view.area && this.#readScrollField(rendering);
    this.#pools.set('ZCMD', scroll ? '' : command.text);
    this.#panel.proc(this.#pools);
    if (!scroll) return { kind: 'enter', cursor, ...command };
    const [direction, given = upperCase(command.operands)] = scroll;
    return { kind: 'scroll', direction, amount: given ? parseScrollAmount(given) : usualAmount!, cursor };
  }

  /** Spells the amount out in its field. MAX works once, and the field goes back to what it was. */
  #readScrollField({ inputs }: Rendering): ScrollAmount {
    const name = inputs[1]?.content ?? '';
    // If the amount is wrong, the cursor is left on it.
    this.#pools.set('.CURSOR', name);
    const amount = parseScrollAmount(this.#pools.get(name).trim());
    this.#pools.set('.CURSOR', '');
    if (amount === 'MAX') this.#pools.load(name);
    else this.#pools.set(name, String(amount));
    return amount;
  }

  /** First the long form of the message, then help for the field at the cursor or for the panel. */
  *#help(cursor: Position, { inputs }: Rendering): Work<undefined> {
    if (upperCase(this.#pools.get('ZCMD')).trim() === 'HELP') this.#pools.set('ZCMD', '');
    const field = inputs.find(
      ({ row, column, length }) => row === cursor.row && cursor.column >= column && cursor.column < column + length,
    );
    const helpPanel = this.#panel.fieldHelp.get(field?.content ?? '') ?? this.#pools.get('.HELP');
    this.#cursorOverride = cursor;
    if (this.#message?.short && !this.#showsLongMessage) this.#showsLongMessage = true;
    else if (helpPanel) {
      this.#message = undefined;
      yield* this.#navigation.showHelp(helpPanel);
    } else this.#message = info('No more help', 'This panel has no help of its own.');
    return undefined;
  }

  #leave(kind: 'end' | 'cancel'): Reply {
    this.#pools.set('ZCMD', '');
    return { kind };
  }

  #stopNavigation(): void {
    this.#navigation.jump = undefined;
    this.#navigation.history.dropStacked();
  }

  #render(): Rendering {
    const content = {
      pools: this.#pools,
      area: this.#view.area,
      message: this.#message,
      showsLongMessage: this.#showsLongMessage,
    };
    const rendering = renderPanel(this.#panel, this.#terminal.size, content);
    if (this.#cursorOverride) rendering.canvas.placeCursor(this.#cursorOverride);
    return rendering;
  }
}
