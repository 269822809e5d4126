import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PROGRAMS } from '../src/programs/index.ts';
import { DD_KEYWORDS } from '../src/zos/jcl/dd-statement.ts';
import { EXEC_KEYWORDS } from '../src/zos/jcl/exec-statement.ts';
import { JOB_KEYWORDS } from '../src/zos/jcl/job-statement.ts';

const page = readFileSync('docs/simulation.md', 'utf8');

test.each(Object.entries({ JOB: JOB_KEYWORDS, EXEC: EXEC_KEYWORDS, DD: DD_KEYWORDS }))(
  'the manual lists the keywords of %s as the converter treats them',
  (name, table) => {
    const list = (keywords: readonly string[]) => keywords.toSorted().join(', ');
    const section = `### ${name} - Honoured: ${list(Object.keys(table.honoured))} - Accepted: ${list(table.accepted)} - Refused: ${list(table.refused)} `;
    expect(page.replace(/\s+/g, ' ')).toContain(section);
  },
);

test("the manual names every program, and exactly the lab's own messages", () => {
  const files = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.ts'));
  const idsIn = (text: string) => [...new Set(text.match(/PLX\d{3}[A-Z]/g))].sort();
  expect(idsIn(page)).toEqual(idsIn(files.map((file) => readFileSync(`src/${file}`, 'utf8')).join('')));
  for (const name of PROGRAMS.flatMap(({ names }) => names)) expect(page).toContain(name);
});
