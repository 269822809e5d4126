import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'node:path';
import { expect, test } from 'vitest';
import { parsePanel } from '../../src/dialogs/panels/definition.ts';
import { renderPanel } from '../../src/dialogs/panels/render.ts';
import { screenRows } from '../../src/screen/fields.ts';

const poolsOf = (variables: Record<string, string>) => ({
  get: (name: string) => variables[name] ?? '',
  set: (name: string, value: string) => void (variables[name] = value),
  load: () => undefined,
  save: () => undefined,
});

test('every panel that ships parses, and every panel that one names exists', () => {
  const names = readdirSync('panels').map((file) => parse(file).name);
  for (const name of names) {
    const source = readFileSync(`panels/${name}.panel`, 'utf8');
    const panel = parsePanel(name, source);
    const named = [...source.matchAll(/PANEL\((\w+)\)|\.HELP = (\w+)/g)].map(([, menu, help]) => menu ?? help);
    expect(names).toEqual(expect.arrayContaining(named));
    for (const { title } of panel.pullDowns) expect(panel.body[0]).toContain(title);
  }
});

test('a body stretches to the screen, fills in variables, and hides what is secret', () => {
  const source = [
    ')ATTR',
    ' # TYPE(INPUT) INTENS(NON)',
    ' @ TYPE(OUTPUT) JUST(RIGHT)',
    ')BODY EXPAND(//)',
    '%/-/ HELLO &WHO../-/',
    '+Key#Z   +Count@COUNT+',
    ')INIT',
    " .ZVARS = '(KEY)'",
    ')END',
  ];
  const panel = parsePanel('TEST', source.join('\n'));
  const pools = poolsOf({ WHO: 'ADA!', KEY: 'OPEN', COUNT: '42' });
  panel.init(pools);
  const { canvas, inputs } = renderPanel(panel, { rows: 24, columns: 100 }, { pools, showsLongMessage: false });
  expect(
    screenRows(canvas.image)
      .slice(0, 2)
      .map((row) => row.trimEnd()),
  ).toEqual([` ${'-'.repeat(43)} HELLO ADA!.${'-'.repeat(43)}`, ' Key      Count    42']);
  expect(inputs).toMatchObject([{ content: 'KEY', length: 4 }]);
});

test('IF and ELSE follow the indentation, and TRANS, TRUNC and VER do as in ISPF', () => {
  const logic = [
    " &A = TRANS(TRUNC(&IN,'.') 1,ONE /* first */",
    '            2,TWO *,*)',
    ' &B = .TRAIL',
    ' IF (&A = ONE,TWO)',
    "   IF (&B NE ' ') VER (&B,NUM)",
    '   &C = KNOWN',
    ' ELSE',
    '   &C = OTHER',
    " &D = '&A-&C'",
  ];
  const { proc } = parsePanel('TEST', [')BODY', ')PROC', ...logic, ')END'].join('\n'));
  const run = (IN: string) => {
    const variables = { IN };
    proc(poolsOf(variables));
    return variables;
  };
  expect(run('2.10')).toMatchObject({ B: '10', D: 'TWO-KNOWN' });
  expect(run('7.X')).toMatchObject({ B: 'X', D: '7-OTHER' });
  expect(() => run('1.X')).toThrow('Enter digits only.');
});

test.each([
  [')BODY\n)PROC\n &A = TRANS(&B 1)\n)END', 'line 3: TRANS takes a value and then pairs'],
  [')ATTR\n $ COLOR(MAUVE)\n)BODY\n)END', 'line 2: COLOR(MAUVE) is not one of BLUE'],
  [")BODY\n)INIT\n &A = 'OPEN\n)END", 'line 3: a string has no closing apostrophe'],
  [')BODY\n)FOOT\n)END', 'line 2: )FOOT is not a section'],
  [')BODY', 'line 1: )END is missing'],
])('a faulty panel is refused with its line: %j', (source, message) => {
  expect(() => parsePanel('TEST', source)).toThrow(`Panel TEST, ${message}`);
});
