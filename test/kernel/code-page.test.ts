import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { CodePage } from '../../src/kernel/code-page.ts';

const EVERY_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => byte);

// Each digest begins the SHA-256 of what `iconv -f IBMnnn -t UTF-8` makes of the bytes 0 to 255.
test.each([
  ['037', '5324efcff066d6ba'],
  ['1047', '2453a52a523b0c33'],
  ['1140', 'b762cd7f5def57eb'],
  ['273', '94a3e74dcd70999e'],
  ['500', '1fc831a58bad8d73'],
] as const)('code page %s agrees with iconv, and loses no byte', (name, digest) => {
  const codePage = new CodePage(name);
  const text = codePage.decode(EVERY_BYTE);
  expect(createHash('sha256').update(text).digest('hex').slice(0, 16)).toBe(digest);
  expect([...codePage.encode(text)]).toEqual([...EVERY_BYTE]);
});
