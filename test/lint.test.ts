import { resolve } from 'node:path';
import { Linter } from 'eslint';
import { expect, test } from 'vitest';
import { importDirection } from '../scripts/lint/import-direction.js';

test.each([
  ['zos/names.ts', '../kernel/text.ts', undefined],
  ['cli/main.ts', '../lab/client.ts', undefined],
  ['kernel/text.ts', '../zos/names.ts', 'kernel/ must not import from zos/'],
  ['terminal/tty.ts', '../zos/names.ts', 'only through its protocol and client'],
  ['cli/main.ts', '../kernel/store/store.ts', 'only through its protocol and client'],
  ['kernel/work.ts', './scheduler.ts', 'makes a cycle'],
])('the linter judges %s importing %s', (file, source, fault) => {
  const config = {
    files: ['**/*.ts'],
    plugins: { own: { rules: { importDirection } } },
    rules: { 'own/importDirection': 2 },
  } as Linter.Config;
  const messages = new Linter().verify(`import '${source}';`, config, resolve('src', file));
  expect(messages.map(({ message }) => message)).toEqual(fault ? [expect.stringContaining(fault)] : []);
});
