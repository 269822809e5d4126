import { expect, test } from 'vitest';
import { startLab, type TestLab } from '../support/lab.ts';

const numbered = (count: number) => Array.from({ length: count }, (_, index) => `RECORD ${index + 1}`);
const copy = (from: string, to: string) =>
  `//COPY EXEC PGM=IEBGENER\n//SYSPRINT DD DUMMY\n//SYSIN DD DUMMY\n//SYSUT1 DD ${from}\n//SYSUT2 DD ${to}\n`;
const allocate = (dd: string, parm = '') => `//S EXEC PGM=LABPGM,PARM='${parm}'\n//D DD ${dd}\n`;

/** The Data Set Information panel, as labels and values. */
async function information(lab: TestLab, name: string) {
  const terminal = await lab.logOn('VIEWER');
  await terminal.list(name);
  await terminal.beside(name, 'I');
  const pairs = terminal.text().matchAll(/([\w%][\w%. ]*?)[ .]*: (\S+)/g);
  await terminal.command('=X');
  return Object.fromEntries([...pairs].map(([, label, value]) => [label.split(/ {2,}/).at(-1), value]));
}

test.each([
  ['RECFM=FB,LRECL=80', 27_920],
  ['RECFM=FBA,LRECL=133', 27_930],
  ['RECFM=FB,LRECL=30000', 30_000],
  ['RECFM=F,LRECL=100', 100],
  ['RECFM=VB,LRECL=255', 27_998],
  ['RECFM=VB,LRECL=30000', 32_760],
  ['RECFM=V,LRECL=84', 88],
  ['RECFM=FB,LRECL=80,BLKSIZE=800', 800],
  ['RECFM=U,BLKSIZE=6K', 6144],
  ['RECFM=FB,LRECL=80,SPACE=(,(,,5))', 27_920],
  ['RECFM=FB,LRECL=80,DSNTYPE=LIBRARY', 32_720],
])('%s gets block size %i', async (dcb, blksize) => {
  const lab = await startLab();
  await lab.run(allocate(`DSN=LAB.A,DISP=(,CATLG),\n// ${dcb}`));
  expect((await lab.describe('LAB.A'))?.format?.blksize).toBe(blksize);
});

// A 3390 track holds 2 blocks of 27,920 bytes, 15 of 3,120 and 78 of 80.
test.each([
  ['RECFM=FB', 698],
  ['RECFM=FB,BLKSIZE=3120', 585],
  ['RECFM=F', 78],
])('one track of %s holds %i card images, and one more abends D37', async (dcb, capacity) => {
  const lab = await startLab();
  await lab.put('LAB.FITS', numbered(capacity));
  await lab.put('LAB.OVER', numbered(capacity + 1));
  const into = (name: string) => `DSN=${name},DISP=(,CATLG),SPACE=(TRK,1),\n// ${dcb}`;
  const job = await lab.run(
    copy('DSN=LAB.FITS,DISP=SHR', into('LAB.A')) + copy('DSN=LAB.OVER,DISP=SHR', into('LAB.B')),
  );
  expect(job.results).toEqual(['CC 0000', 'ABEND SD37']);
  expect(job.text('JESYSMSG')).toMatch(/IEC031I D37-04,IFG0554P,T,COPY,SYSUT2,0A8\d,LAB00\d,\nLAB\.B/);
  expect(await lab.get('LAB.B')).toHaveLength(capacity);
});

test('a data set grows by its secondary quantity up to 16 extents, and RLSE gives back the rest', async () => {
  const lab = await startLab();
  await lab.put('LAB.IN', numbered(698 * 16 + 1));
  const into = (name: string, space: string) => copy('DSN=LAB.IN,DISP=SHR', `DSN=${name},DISP=(,CATLG),SPACE=${space}`);
  const job = await lab.run(
    into('LAB.GROWN', '(TRK,(2,4))') + into('LAB.CUT', '(CYL,9,RLSE)') + into('LAB.FULL', '(TRK,(1,1))'),
  );
  expect(job.results).toEqual(['CC 0000', 'CC 0000', 'ABEND SB37']);
  expect(await information(lab, 'LAB.GROWN')).toMatchObject({
    'Allocated tracks': '18',
    'Allocated extents': '5',
    'Used tracks': '17',
  });
  expect(await information(lab, 'LAB.CUT')).toMatchObject({
    'Allocated cylinders': '2',
    Organization: 'PS',
    'Block size': '27920',
  });
});

test('space in blocks or records is turned into tracks', async () => {
  const lab = await startLab();
  await lab.run(
    allocate('DSN=LAB.BLOCKS,DISP=(,CATLG),SPACE=(3120,31),BLKSIZE=3120') +
      allocate('DSN=LAB.RECORDS,DISP=(,CATLG),SPACE=(80,7),\n// AVGREC=K,RECFM=FB,LRECL=80'),
  );
  expect(await information(lab, 'LAB.BLOCKS')).toMatchObject({ 'Allocated blocks': '45' });
  expect(await information(lab, 'LAB.RECORDS')).toMatchObject({ 'Allocated tracks': '11' });
});

test('a volume has only so much room, and deleting gives it back', async () => {
  const lab = await startLab();
  const take = (number: number) => allocate(`DSN=LAB.BIG${number},DISP=(,CATLG),SPACE=(CYL,6000)`);
  const job = await lab.run([1, 2, 3, 4, 5].map(take).join(''));
  expect(job.results).toEqual(['CC 0000', 'CC 0000', 'CC 0000', 'CC 0000', 'FLUSH']);
  expect(job.text('JESYSMSG')).toContain('IGD17272I');
  expect((await lab.run(allocate('DSN=LAB.BIG2,DISP=(OLD,DELETE)') + take(5))).retcode).toBe('CC 0000');
});

test('one directory block holds five members with statistics, and a sixth changes nothing', async () => {
  const lab = await startLab();
  await lab.run(allocate('DSN=LAB.PDS,DISP=(,CATLG),SPACE=(TRK,(5,0,1)),\n// RECFM=FB,LRECL=80'));
  for (const name of ['M1', 'A', 'M$', 'MA', 'Z']) await lab.put(`LAB.PDS(${name})`, [name]);
  await expect(lab.put('LAB.PDS(SIXTH)', ['X'])).rejects.toThrow('its directory is full');
  expect((await lab.describe('LAB.PDS'))?.members).toEqual(['A', 'M$', 'MA', 'M1', 'Z']);
});

test('a PDS keeps the dead space of a replaced member, and a PDSE uses it again', async () => {
  const lab = await startLab();
  await lab.put('LAB.IN', numbered(698));
  const library = (name: string, type: string) =>
    allocate(`DSN=${name},DISP=(,CATLG),SPACE=(TRK,(4,0,1)),DSNTYPE=${type}`);
  const fiveTimes = (name: string) => copy('DSN=LAB.IN,DISP=SHR', `DSN=${name}(M),DISP=OLD`).repeat(5);
  expect((await lab.run(library('LAB.PDSE', 'LIBRARY') + fiveTimes('LAB.PDSE'))).retcode).toBe('CC 0000');
  expect((await lab.run(library('LAB.PDS', 'PDS') + fiveTimes('LAB.PDS'))).retcode).toBe('ABEND SD37');
  expect(await lab.get('LAB.PDS(M)')).toHaveLength(698);
});

test.each([
  ['DISP=(NEW,CATLG)', '', true],
  ['DISP=(NEW,KEEP)', '', true],
  ['DISP=NEW', '', false],
  ['DISP=(NEW,PASS)', '', false],
  ['DISP=(MOD,CATLG)', '', true],
  ['DISP=(NEW,CATLG,DELETE)', 'RC=16', true],
  ['DISP=(NEW,CATLG,DELETE)', 'ABEND=U1', false],
  ['DISP=(NEW,CATLG)', 'ABEND=U1', true],
  ['DISP=(NEW,DELETE,CATLG)', 'ABEND=U1', true],
])('a new data set with %s, after a step that ends %j, is kept: %s', async (disposition, parm, isKept) => {
  const lab = await startLab();
  await lab.run(allocate(`DSN=LAB.A,${disposition}`, parm));
  expect((await lab.describe('LAB.A')) !== undefined).toBe(isKept);
});

test('OLD replaces, MOD appends and DELETE deletes', async () => {
  const lab = await startLab();
  await lab.put('LAB.A', ['FIRST']);
  await lab.run(copy('*\nSECOND', 'DSN=LAB.A,DISP=OLD') + copy('*\nTHIRD', 'DSN=LAB.A,DISP=MOD'));
  expect(await lab.get('LAB.A')).toEqual(['SECOND', 'THIRD']);
  expect((await lab.run(allocate('DSN=LAB.A,DISP=(OLD,DELETE)'))).text('JESYSMSG')).toMatch(
    /IGD105I LAB\.A +DELETED, {3}DDNAME=D/,
  );
  expect(await lab.describe('LAB.A')).toBeUndefined();
});

test('a temporary data set lives from step to step, and no longer than its job', async () => {
  const lab = await startLab();
  const job = await lab.run(
    copy('*\nPASSED ON', 'DSN=&&TEMP,DISP=(,PASS)') + copy('DSN=&&TEMP,DISP=(OLD,PASS)', 'SYSOUT=*'),
  );
  expect(job.lines('SYSUT2')).toEqual(['PASSED ON']);
  const fates = job.text('JESYSMSG').matchAll(/IEF285I {3}SYS26329\.T044218\.RA000\.T\.TEMP\.H01 +(\w+)/g);
  expect([...fates].map(([, fate]) => fate)).toEqual(['PASSED', 'PASSED', 'DELETED']);
  expect((await lab.run(allocate('DSN=&&TEMP,DISP=OLD'))).retcode).toBe('JCL ERROR');
});

test('a data set that is not found fails the job there, and undoes what that step had allocated', async () => {
  const lab = await startLab();
  const job = await lab.run(
    `${allocate('DSN=LAB.EARLIER,DISP=(,CATLG)')}${allocate('DSN=LAB.NEW,DISP=(,CATLG)')}//IN DD DSN=LAB.MISSING,DISP=SHR\n//LAST EXEC PGM=IEFBR14,COND=EVEN`,
  );
  expect(job).toMatchObject({ retcode: 'JCL ERROR', results: ['CC 0000', 'FLUSH', 'FLUSH'] });
  expect(job.errors).toEqual([{ line: 6, id: 'IEFA107I', text: 'T S IN - DATA SET LAB.MISSING NOT FOUND' }]);
  expect(job.text('JESMSGLG')).toMatch(/IEF453I T - JOB FAILED - JCL ERROR\n.*\n.*\$HASP395 T {8}ENDED\n/);
  expect([await lab.describe('LAB.EARLIER'), await lab.describe('LAB.NEW')].map(Boolean)).toEqual([true, false]);
});

test('a duplicate name fails the job and spares the data set', async () => {
  const lab = await startLab();
  await lab.put('LAB.A', ['KEPT']);
  const job = await lab.run(allocate('DSN=LAB.A,DISP=(NEW,DELETE)'));
  expect(job.text('JESYSMSG')).toContain(
    'IGD17101I DATA SET LAB.A\nNOT DEFINED BECAUSE DUPLICATE NAME EXISTS IN CATALOG',
  );
  expect(await lab.get('LAB.A')).toEqual(['KEPT']);
});

test('an uncataloged data set is still in its VTOC, and is found through its volume', async () => {
  const lab = await startLab();
  await lab.run(allocate('DSN=SYS1.SAMPLIB,DISP=(OLD,UNCATLG)'));
  expect((await lab.run(allocate('DSN=SYS1.SAMPLIB,DISP=SHR'))).retcode).toBe('JCL ERROR');
  await lab.run(allocate('DSN=SYS1.SAMPLIB,DISP=(OLD,CATLG),VOL=SER=SYSRES'));
  expect(await lab.get('SYS1.SAMPLIB(PLANETS)')).toHaveLength(8);
});

test.each([
  ['DSN=IBMUSER.JCL(NOMEM),DISP=SHR', 'SYSOUT=*', 'ABEND S013', 'IEC141I 013-18,IGG0191B,T,COPY,SYSUT1,'],
  ['*\nA', 'DSN=LAB.A,RECFM=FB,LRECL=80,BLKSIZE=100', 'ABEND S013', 'IEC141I 013-20'],
  ['DSN=IBMUSER.JCL,DISP=SHR', 'SYSOUT=*', 'ABEND U4095', 'PLX012E SYSUT1: OPENING A LIBRARY WITHOUT A MEMBER NAME'],
])('OPEN fails for %j to %j', async (from, to, retcode, message) => {
  const job = await (await startLab()).run(copy(from, to));
  expect(job.retcode).toBe(retcode);
  expect(job.text('JESYSMSG')).toContain(message);
});
