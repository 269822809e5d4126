import { EventEmitter } from 'node:events';
import { render } from 'ink';
import { Workbench } from './components/workbench.tsx';
import type { TerminalStores } from './stores.ts';

export interface Composer {
  /** The rows of the whole window, from the stores as they are now. */
  compose(): string[];
  unmount(): void;
}

/** Ink's own writer clears a full-height screen on every frame, so Ink only composes here and the painter writes. */
export function mountComposer(stores: TerminalStores): Composer {
  let frame = '';
  const sink = Object.defineProperties(new EventEmitter(), {
    columns: { get: () => stores.$window.get().columns },
    write: { value: (text: string) => (frame = text) },
  }) as NodeJS.WriteStream;
  const options = { stdout: sink, debug: true, patchConsole: false, exitOnCtrlC: false };
  const instance = render(<Workbench stores={stores} />, options);
  return {
    compose: () => {
      instance.rerender(<Workbench stores={stores} />);
      return frame.split('\n');
    },
    unmount: () => instance.unmount(),
  };
}
