import type { Command } from 'commander';
import { type CommonOptions, withLab } from './lab-options.ts';
import { EXIT, print } from './output.ts';

export function defineConsole(program: Command): void {
  program
    .command('console')
    .description('issue operator commands in order and print the responses')
    .argument('<command...>', "each in quotes, such as 'D A,L' '$DJ1-*'")
    .action((commands: string[], _, command: Command) => issue(commands, command.optsWithGlobals()));
}

async function issue(commands: readonly string[], options: CommonOptions): Promise<void> {
  await withLab(options, 'virtual', async (lab) => {
    for (const command of commands) {
      const { accepted, responses } = await lab.request('console', { user: options.user, command });
      const isFromSeveral = responses.some(({ systemName }) => systemName !== responses[0]!.systemName);
      for (const { systemName, lines } of responses)
        print(isFromSeveral ? [`RESPONSE=${systemName}`, ...lines] : lines);
      if (!accepted) process.exitCode = EXIT.failed;
    }
  });
}
