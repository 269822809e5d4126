import { expect, test } from 'vitest';
import { startLab } from '../support/lab.ts';

async function results(job: string, ...steps: string[]) {
  const cards = steps.map((step, index) => `//S${index + 1} EXEC PGM=LABPGM,${step}`);
  const { results, retcode } = await (await startLab()).run([`//T JOB ${job}`, ...cards].join('\n'));
  return [...results, retcode].map((result) => result!.replace(/^(CC 0{0,3}|ABEND )/, '')).join(' ');
}

test('a step is bypassed when "code operator RC" is true', async () => {
  const tests = ['3,LT', '4,LT', '4,LE', '5,LE', '5,GT', '4,GT', '4,GE', '3,GE', '4,EQ', '0,EQ', '0,NE', '4,NE'];
  const steps = tests.map((each) => `COND=(${each},S1)`);
  expect(await results('', "PARM='RC=4'", ...steps)).toBe(`4 ${'FLUSH 0 '.repeat(6)}4`);
});

test('a test without a step name looks at every earlier step, and any one test is enough', async () => {
  expect(
    await results('', "PARM='RC=8'", "PARM='RC=0'", 'COND=(8,EQ)', 'COND=((1,EQ),(0,EQ,S2))', 'COND=((1,EQ),(2,EQ))'),
  ).toBe('8 0 FLUSH FLUSH 0 8');
});

test('a test of a bypassed step, or on the first step, is false', async () => {
  expect(await results('', 'COND=(0,LE)', 'COND=(0,EQ)', 'COND=(0,LE,S2)')).toBe('0 FLUSH 0 0');
});

test('after an abend only EVEN and ONLY steps run, and their tests still count', async () => {
  const later = ["PARM='RC=1'", 'COND=EVEN', 'COND=ONLY', 'COND=((4,EQ,S1),EVEN)', 'COND=((0,LE,S2),ONLY)'];
  expect(await results('', "PARM='RC=4'", "PARM='ABEND=S0C7'", ...later)).toBe('4 S0C7 FLUSH 0 0 FLUSH 0 S0C7');
  expect(await results('', "PARM='RC=0'", 'COND=EVEN', 'COND=ONLY')).toBe('0 0 FLUSH 0');
});

test('COND on the JOB statement ends the job, whatever the steps say', async () => {
  expect(await results('COND=(4,LT)', "PARM='RC=4'", "PARM='RC=8'", 'COND=EVEN')).toBe('4 8 FLUSH 8');
});

test('a step that passes its TIME abends S322, and a job that passes its own runs nothing more', async () => {
  expect(await results('', "PARM='CPU=3',TIME=(,2)", 'COND=EVEN')).toBe('S322 0 S322');
  expect(await results('TIME=(,5)', "PARM='CPU=3'", "PARM='CPU=3'", 'COND=EVEN')).toBe('0 S322 FLUSH S322');
  expect(await results('TIME=(,5)', "PARM='WAIT=600'")).toBe('0 0');
});
