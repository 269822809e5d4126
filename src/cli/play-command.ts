import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { aboutFile } from '../files/host-file.ts';
import { readTextFile } from '../files/lines.ts';
import { Refusal } from '../kernel/refusal.ts';
import { parseScript } from '../script/parser.ts';
import { Player, ScriptFailure } from '../script/player.ts';
import { type CommonOptions, withLab } from './lab-options.ts';
import { EXIT, print, report, reportIgnoredLines } from './output.ts';

interface Options extends CommonOptions {
  readonly headless?: boolean;
}

export function definePlay(program: Command): void {
  program
    .command('play')
    .description('play a script, on a scratch lab unless --lab names one')
    .argument('<script>')
    .option('--headless', 'print only the log and what the script prints')
    .action((script: string, _, command: Command) => play(script, command.optsWithGlobals()));
}

async function play(path: string, options: Options): Promise<void> {
  if (!options.headless) throw new Refusal('Scripts play only without a display. Add --headless.');
  const lines = await readTextFile(path);
  const script = await aboutFile(path, () => parseScript(lines));
  const folder = options.lab ?? mkdtempSync(join(tmpdir(), 'plexlab-'));
  try {
    await withLab({ ...options, lab: folder }, 'virtual', async (lab) => {
      const player = await Player.logOn(lab, {
        user: options.user,
        folder: dirname(path),
        write: print,
        onIgnoredLines: reportIgnoredLines,
      });
      try {
        await aboutFile(path, () => player.play(script));
      } finally {
        lab.onLog = () => undefined;
      }
    });
  } catch (error) {
    if (!(error instanceof ScriptFailure)) throw error;
    report(`${path}, ${error.message}`);
    process.exitCode = EXIT.failed;
  } finally {
    if (options.lab === undefined) rmSync(folder, { recursive: true, force: true });
  }
}
