import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startLab, type TestLab } from '../support/lab.ts';

function sort(lab: TestLab, cards: string[], sortout = 'SYSOUT=*') {
  return lab.run(
    [
      '//S EXEC PGM=SORT',
      '//SYSOUT DD SYSOUT=*',
      '//SORTIN DD DSN=LAB.IN,DISP=SHR',
      `//SORTOUT DD ${sortout}`,
      '//SYSIN DD *',
      ...cards,
    ].join('\n'),
  );
}

async function sortText(records: string[], cards: string[], recfm = 'FB') {
  const lab = await startLab();
  await lab.put('LAB.IN', records, recfm);
  return sort(lab, cards);
}

test('characters sort in EBCDIC order, and the messages give the true counts', async () => {
  const job = await sortText(
    ['1', 'Z', 'a', 'A', '$', 'X'],
    [' SORT FIELDS=(1,1,CH,A)', " OMIT COND=(1,1,CH,EQ,C'X')"],
  );
  expect(job.lines('SORTOUT')).toEqual(['$', 'a', 'A', 'Z', '1']);
  expect(job.lines('SYSOUT').slice(-4)).toEqual([
    'ICE055I 0 INSERT 0, DELETE 1',
    'ICE054I 0 RECORDS - IN: 6, OUT: 5',
    'ICE134I 0 NUMBER OF BYTES SORTED: 400',
    'ICE052I 0 END OF DFSORT',
  ]);
});

test('statements may have labels, remarks, comments, FORMAT and continuations', async () => {
  const cards = [
    '* A COMMENT',
    'LABEL SORT FIELDS=(1,1,A,   FIRST KEY',
    '',
    '   2,1,D),FORMAT=CH,EQUALS  AND THE REST',
    " INCLUDE COND=(3,60,CH,NE,C'".padEnd(71, '-') + 'X',
    `${' '.repeat(15)}+')`,
  ];
  const skipped = `B9${'-'.repeat(43)}+`;
  expect((await sortText(['B1', 'A1', skipped, 'B2'], cards)).lines('SORTOUT')).toEqual(['A1', 'B2', 'B1']);
});

// In zoned decimal, J is -1, K is -2 and } is -0.
const RECORDS = ['AB 01 01', 'AC 0K 02', 'BA 10 09', 'BB 0} 00'];
test.each([
  ["1,2,CH,GT,C'AB',AND,1,1,CH,EQ,C'A'", ['AC']],
  ["1,1,CH,EQ,C'A',OR,1,1,CH,EQ,C'B',AND,4,2,ZD,GT,5", ['AB', 'AC', 'BA']],
  ["(1,1,CH,EQ,C'A',|,1,1,CH,EQ,C'B'),&,4,2,ZD,GT,5", ['BA']],
  ['4,2,ZD,EQ,-2', ['AC']],
  ['4,2,ZD,LT,0', ['AC', 'BB']],
  ['4,2,ZD,GE,7,2,ZD', ['AB', 'BA']],
  ['1,1,CH,EQ,2,1,CH', ['BB']],
  ["1,3,CH,EQ,C'BA'", ['BA']],
  ["1,1,CH,EQ,C'BZZ'", ['BA', 'BB']],
  ["2,1,BI,EQ,X'C3'", ['AC']],
  ['2,1,BI,LE,193', ['BA']],
  ["1,8,SS,EQ,C'09'", ['BA']],
  ["1,2,SS,NE,C'AB,BA,BB'", ['AC']],
  ['NONE', []],
])('INCLUDE COND=(%s) keeps %j', async (condition, kept) => {
  const job = await sortText(RECORDS, [' OPTION COPY', ` INCLUDE COND=(${condition})`]);
  expect([job.retcode, job.lines('SORTOUT').map((line) => line.slice(0, 2))]).toEqual(['CC 0000', kept]);
});

test('positions in variable records count the RDW, and a short record ends the sort', async () => {
  expect((await sortText(['B1', 'A22'], [' SORT FIELDS=(5,2,CH,A)'], 'VB')).lines('SORTOUT')).toEqual(['A22', 'B1']);
  const job = await sortText(['B1', 'A22'], [' SORT FIELDS=(5,3,CH,A)'], 'VB');
  expect(job.retcode).toBe('CC 0016');
  expect(job.text('SYSOUT')).toContain('ICE218A 6 6 BYTE VARIABLE RECORD IS SHORTER THAN 7 BYTE MINIMUM');
});

test('a longer SORTOUT is padded with binary zeros, and a data set can be sorted onto itself', async () => {
  const lab = await startLab();
  await lab.put('LAB.IN', ['B', 'A'], 'FB', 2);
  await sort(lab, [' SORT FIELDS=COPY'], 'DSN=LAB.OUT,DISP=(,CATLG),LRECL=3');
  expect(Buffer.concat(await lab.getRecords('LAB.OUT')).toString('hex')).toBe('c24000c14000');
  await sort(lab, [' SORT FIELDS=(1,1,CH,A)'], 'DSN=LAB.IN,DISP=OLD');
  expect(await lab.get('LAB.IN')).toEqual(['A', 'B']);
});

test('a syntax error is marked with a $ under it', async () => {
  const job = await sortText(['A'], [' SORT FIELDS=(1,3,CH A)']);
  expect(job.retcode).toBe('CC 0016');
  expect(job.lines('SYSOUT').slice(2, 5)).toEqual([
    '           SORT FIELDS=(1,3,CH A)',
    '                             $',
    'ICE007A 1 SYNTAX ERROR',
  ]);
});

test.each([
  [['SORT FIELDS=(1,1,CH,A)'], 'ICE005A'],
  [[" INCLUDE COND=(1,1,CH,EQ,C'A')"], 'ICE010A'],
  [[' SORT FIELDS=(80,2,CH,A)'], 'ICE027A'],
  [[' SORT FIELDS=(1,1,A)'], 'ICE018A'],
  [[' OPTION COPY', ' OMIT COND=(1,1,CH,EQ,5)'], 'ICE114A'],
  [[' OPTION COPY', ' OUTREC BUILD=(1,5)'], 'PLX040E THE OUTREC STATEMENT IS NOT SIMULATED'],
  [[' OPTION COPY,STOPAFT=1'], 'PLX040E THE OPTION STOPAFT IS NOT SIMULATED'],
  [[' SORT FIELDS=(1,4,FL,A)'], 'PLX040E FORMAT FL IS NOT SIMULATED'],
])('%j ends with 16 and %s', async (cards, message) => {
  const job = await sortText(['A'], cards);
  expect(job.retcode).toBe('CC 0016');
  expect(job.text('SYSOUT')).toContain(message);
});

test('numbers of every format sort by their value, and equal records keep their order', async () => {
  const lab = await startLab();
  const digits = (value: number) => String(Math.abs(value)).padStart(3, '0');
  const encodings = {
    ZD: (value: number) => `f${digits(value)[0]}f${digits(value)[1]}${value < 0 ? 'd' : 'c'}${digits(value)[2]}`,
    PD: (value: number) => `00${digits(value)}${value < 0 ? 'd' : 'f'}`,
    FI: (value: number) => (value & 0xffffff).toString(16).padStart(6, '0'),
    BI: (value: number) => (value + 1000).toString(16).padStart(6, '0'),
  };
  const key = fc.record({ format: fc.constantFrom('ZD', 'PD', 'FI', 'BI'), order: fc.constantFrom('A', 'D') });
  const rows = fc.array(fc.tuple(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -999, max: 999 })), {
    maxLength: 250,
    size: 'max',
  });
  await fc.assert(
    fc.asyncProperty(fc.tuple(key, key), rows, async (keys, values) => {
      const record = (index: number) =>
        keys.map(({ format }, part) => encodings[format](values[index][part])).join('') +
        index.toString(16).padStart(2, '0');
      const difference = (a: number, b: number, part: number) =>
        (values[a][part] - values[b][part]) * (keys[part].order === 'A' ? 1 : -1);
      const indexes = [...values.keys()];
      await lab.put('LAB.IN', Buffer.from(indexes.map(record).join(''), 'hex'), 'FB', 7);
      await sort(
        lab,
        [` SORT FIELDS=(${keys.map(({ format, order }, part) => `${1 + 3 * part},3,${format},${order}`).join(',')})`],
        'DSN=LAB.IN,DISP=OLD',
      );
      const expected = indexes.sort((a, b) => difference(a, b, 0) || difference(a, b, 1)).map(record);
      expect((await lab.getRecords('LAB.IN')).map((bytes) => bytes.toString('hex'))).toEqual(expected);
    }),
    { numRuns: 60 },
  );
});
