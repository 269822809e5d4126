import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from './folders.ts';

export const PROGRAM = fileURLToPath(new URL('../../bin/plexlab.js', import.meta.url));

/** The built program, on a lab of its own. */
export function commandLine(home = scratchFolder()) {
  const run = (args: string[], input?: string | Uint8Array) => {
    const env = { ...process.env, PLEXLAB_HOME: home };
    const { status, stdout, stderr } = spawnSync(process.execPath, [PROGRAM, ...args], {
      env,
      input,
      maxBuffer: 1 << 28,
    });
    return { status, bytes: stdout, out: stdout.toString(), err: stderr.toString() };
  };
  return Object.assign((...args: string[]) => run(args), {
    home,
    withInput: (input: string | Uint8Array, ...args: string[]) => run(args, input),
  });
}
