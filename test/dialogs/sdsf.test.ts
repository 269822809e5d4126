import { expect, test } from 'vitest';
import { startLab } from '../support/lab.ts';

const job = (name: string, parm: string, more = '') => `//${name} JOB ${more}\n//S EXEC PGM=LABPGM,PARM='${parm}'\n`;

test('ST shows each job on its queue, and Enter brings it up to date', async () => {
  const lab = await startLab();
  const terminal = await lab.logOn();
  await lab.submit(
    job('DONE', 'ABEND=S0C7') + job('RUNNING', 'WAIT=60', 'SYSAFF=SYS2') + job('WAITING', '', 'CLASS=Z'),
  );
  await terminal.command('S', 'ST');
  expect(terminal.rows().slice(2, 9)).toEqual([
    ' SDSF STATUS DISPLAY ALL CLASSES                        LINE 1-4 (4)',
    ' COMMAND INPUT ===>                                            SCROLL ===> CSR',
    ' NP   JOBNAME  JobID    Owner    Prty Queue      C   Pos SAff  ASys Max-RC',
    '      IBMUSER  TSU00001 IBMUSER    15 EXECUTION          SYS1  SYS1',
    '      RUNNING  JOB00003 IBMUSER     9 EXECUTION  A       SYS2  SYS2',
    '      WAITING  JOB00004 IBMUSER     9 INPUT      Z     1',
    '      DONE     JOB00002 IBMUSER     1 PRINT      A                  ABEND S0C7',
  ]);
  await terminal.play('Advance 1m\nEnter\nExpect /RUNNING .* CC 0000/\nConsole "$HJ4"\nPF 11\nExpect /WAITING +HOLD/');
});

test('S reads all of a job, with its place in the title, and a running job so far', async () => {
  const lab = await startLab();
  const terminal = await lab.logOn();
  await lab.submit(job('RUNNING', 'WAIT=60'));
  await terminal.command('S.ST');
  await terminal.beside('RUNNING', 'S');
  await terminal.play('Expect "$HASP373 RUNNING"\nAbsent "$HASP395"');
  await terminal.command('7');
  expect(terminal.rows()[2]).toContain('Invalid command');
  await terminal.play('PF 8');
  expect(
    terminal
      .rows()
      .slice(2, 5)
      .map((row) => row.slice(0, 79)),
  ).toEqual([
    ' SDSF OUTPUT DISPLAY RUNNING  JOB00002  DSID     3 LINE 1       COLUMNS 02- 81',
    ' COMMAND INPUT ===>                                            SCROLL ===> CSR',
    expect.stringMatching(/^ {7}1 \/\/RUNNING JOB/),
  ]);
});

test('a job that is purged while its data sets are listed says so', async () => {
  const lab = await startLab();
  const terminal = await lab.logOn();
  await lab.submit(job('GONE', ''));
  await terminal.command('S.ST');
  await terminal.beside('GONE', '?');
  await lab.console('$PJ2');
  await terminal.beside('JESJCL', 'S');
  expect(terminal.rows()[2]).toContain('JOB NO LONGER VALID');
});

test('LOG holds a question in view until /R answers it', async () => {
  const lab = await startLab();
  const terminal = await lab.logOn();
  await lab.submit(job('ASKER', 'WTOR'));
  await terminal.command('S.LOG');
  expect(terminal.rows()[2]).toContain('1W');
  expect(terminal.rows()[21]).toContain('*01 PLX033A ASKER REPLY');
  await terminal.command('/r 1,4');
  expect(terminal.rows().slice(2, 6)).toEqual([
    expect.stringMatching(/0W +COMMAND ISSUED$/),
    expect.any(String),
    'RESPONSE=SYS1',
    ' IEE600I REPLY TO 01 IS;4',
  ]);
  await terminal.play(
    'PF 11\nExpect "$HASP395 ASKER    ENDED - RC=0004"\nPF 3\nExpect "SDSF MENU"\nPF 12\nExpect "===> /r 1,4"',
  );
});
