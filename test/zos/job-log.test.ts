import { expect, test } from 'vitest';
import { startLab } from '../support/lab.ts';

test('a good job has the three logs in their real columns', async () => {
  const job = await (
    await startLab()
  ).run(`
    //LABJOB   JOB (ACCT),'LAB PROGRAMMER',NOTIFY=&SYSUID
    //* COMMENT
    //STEP010  EXEC PGM=LABPGM,PARM='RC=8,CPU=3,WAIT=27'
    //NEW1     DD DSN=&SYSUID..DATA,DISP=(NEW,CATLG)
    //STEP020  EXEC PGM=IEFBR14,COND=(4,LT)`);
  expect(job.lines('JESMSGLG')).toEqual([
    '                   J E S 2  J O B  L O G  --  S Y S T E M  S Y S 1  --  N O D E  N 1',
    '',
    '04.42.18 JOB00001 ---- WEDNESDAY, 25 NOV 2026 ----',
    '04.42.18 JOB00001  IRR010I  USERID IBMUSER  IS ASSIGNED TO THIS JOB.',
    '04.42.18 JOB00001  ICH70001I IBMUSER  LAST ACCESS AT 04:42:18 ON WEDNESDAY, NOVEMBER 25, 2026',
    '04.42.18 JOB00001  $HASP373 LABJOB   STARTED - INIT 1    - CLASS A        - SYS SYS1',
    '04.42.48 JOB00001  -                                      -----TIMINGS (MINS.)------                          -----PAGING COUNTS----',
    '04.42.48 JOB00001  -STEPNAME PROCSTEP    RC   EXCP   CONN       TCB       SRB  CLOCK          SERV  WORKLOAD  PAGE  SWAP   VIO SWAPS',
    expect.stringMatching(
      /^04.42.48 JOB00001 {2}-STEP010 {14}08 {6}0 {6}0 {7}\.05 {7}\.00 {5}\.5 {10}600\d {2}BATCH {8}0 {5}0 {5}0 {5}0$/,
    ),
    '04.42.48 JOB00001  -STEP020           FLUSH      0      0       .00       .00     .0                BATCH        0     0     0     0',
    '04.42.48 JOB00001  -LABJOB   ENDED.  NAME-LAB PROGRAMMER       TOTAL TCB CPU TIME=      .05 TOTAL ELAPSED TIME=    .5',
    '04.42.48 JOB00001  $HASP395 LABJOB   ENDED - RC=0008',
    '------ JES2 JOB STATISTICS ------',
    '  25 NOV 2026 JOB EXECUTION DATE',
    '            5 CARDS READ',
    `           ${job.spool.flatMap(({ lines }) => lines).length} SYSOUT PRINT RECORDS`,
    '            0 SYSOUT PUNCH RECORDS',
    '            4 SYSOUT SPOOL KBYTES',
    '         0.50 MINUTES EXECUTION TIME',
  ]);
  expect(job.lines('JESJCL')).toEqual([
    "       1 //LABJOB   JOB (ACCT),'LAB PROGRAMMER',NOTIFY=&SYSUID                   JOB00001",
    '         //* COMMENT',
    "         IEFC653I SUBSTITUTION JCL - (ACCT),'LAB PROGRAMMER',NOTIFY=IBMUSER",
    "       2 //STEP010  EXEC PGM=LABPGM,PARM='RC=8,CPU=3,WAIT=27'",
    '       3 //NEW1     DD DSN=&SYSUID..DATA,DISP=(NEW,CATLG)',
    '         IEFC653I SUBSTITUTION JCL - DSN=IBMUSER.DATA,DISP=(NEW,CATLG)',
    '       4 //STEP020  EXEC PGM=IEFBR14,COND=(4,LT)',
  ]);
  expect(job.lines('JESYSMSG').slice(3, 13)).toEqual([
    'IEF236I ALLOC. FOR LABJOB STEP010',
    'IGD101I SMS ALLOCATED TO DDNAME (NEW1    )',
    '        DSN (IBMUSER.DATA                                )',
    '        STORCLAS (SCLAB) MGMTCLAS (        ) DATACLAS (DCLAB)',
    expect.stringMatching(/^ {8}VOL SER NOS= LAB00\d$/),
    'IEF142I LABJOB STEP010 - STEP WAS EXECUTED - COND CODE 0008',
    'IGD104I IBMUSER.DATA                                 RETAINED,  DDNAME=NEW1',
    'IEF373I STEP/STEP010 /START 2026329.0442',
    'IEF032I STEP/STEP010 /STOP  2026329.0442',
    '        CPU:     0 HR  00 MIN  03.00 SEC    SRB:     0 HR  00 MIN  00.00 SEC',
  ]);
  expect(job.text('JESYSMSG')).toContain(
    'IEF202I LABJOB STEP020 - STEP WAS NOT RUN BECAUSE OF CONDITION CODES\nIEF272I LABJOB STEP020 - STEP WAS NOT EXECUTED.',
  );
});

test('a job that fails conversion never starts, and numbers its errors by statement', async () => {
  const job = await (await startLab()).run('//LABJOB JOB\n//* COMMENT\n//S EXEC PGM=X\n//D DD DSIP=SHR');
  expect(job.lines('JESMSGLG').slice(4, 7)).toEqual([
    '04.42.18 JOB00001  IEFC452I LABJOB - JOB NOT RUN - JCL ERROR',
    '------ JES2 JOB STATISTICS ------',
    '            4 CARDS READ',
  ]);
  expect(job.lines('JESYSMSG')).toEqual([' STMT NO. MESSAGE', '        3 IEFC630I UNIDENTIFIED KEYWORD DSIP']);
});

test('a missing program abends S806', async () => {
  const job = await (await startLab()).run('//LABJOB JOB\n//STEP010 EXEC PGM=NOPGM');
  expect(job.retcode).toBe('ABEND S806');
  expect(job.lines('JESMSGLG').slice(6, 10)).toEqual([
    '04.42.18 JOB00001  CSV003I REQUESTED MODULE NOPGM    NOT FOUND',
    '04.42.18 JOB00001  CSV028I ABEND806-04  JOBNAME=LABJOB    STEPNAME=STEP010',
    '04.42.18 JOB00001  IEA995I SYMPTOM DUMP OUTPUT  001',
    '   001             SYSTEM COMPLETION CODE=806  REASON CODE=00000004',
  ]);
  expect(job.text('JESMSGLG')).toContain('-STEP010           *S806');
  expect(job.text('JESMSGLG')).toContain('$HASP395 LABJOB   ENDED - ABEND=S806');
  expect(job.text('JESYSMSG')).toContain(
    'IEF472I LABJOB STEP010 - COMPLETION CODE - SYSTEM=806 USER=0000 REASON=00000004',
  );
});

test.each([
  ['S0C7', 'IEF450I T S - ABEND=S0C7 U0000 REASON=00000007'],
  ['U0100', 'IEF450I T S - ABEND=S000 U0100 REASON=00000000'],
])('abend %s is reported in its own half of the code', async (code, message) => {
  const job = await (await startLab()).run(`//S EXEC PGM=LABPGM,PARM='ABEND=${code}'`);
  expect(job.retcode).toBe(`ABEND ${code}`);
  expect(job.text('JESMSGLG')).toContain(message);
});

test('MSGLEVEL=(0,0) lists only the JOB statement and no allocations', async () => {
  const job = await (await startLab()).run('//T JOB MSGLEVEL=(0,0)\n//S EXEC PGM=IEFBR14\n//D DD DUMMY');
  expect(job.lines('JESJCL')).toHaveLength(1);
  expect(job.text('JESYSMSG')).not.toMatch(/IEF23[67]I/);
  expect(job.text('JESYSMSG')).toContain('IEF142I');
});
