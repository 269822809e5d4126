import type { DataSet } from '../dasd/data-set.ts';
import type { AllocationFailure } from '../data-sets/data-sets.ts';

export type Fate = 'KEPT' | 'DELETED' | 'PASSED' | 'CATALOGED' | 'UNCATALOGED';

export function allocated(dataSet: DataSet, device: string, ddname: string, isNew: boolean): string[] {
  const { classes } = dataSet;
  if (!classes && isNew) return [`IGD100I ${device} ALLOCATED TO DDNAME ${ddname.padEnd(8)} DATACLAS (        )`];
  if (!classes) return [allocatedTo(device, ddname)];
  if (!isNew) return [`IGD103I SMS ALLOCATED TO DDNAME ${ddname}`.trimEnd()];
  return [
    `IGD101I SMS ALLOCATED TO DDNAME (${ddname.padEnd(8)})`,
    `        DSN (${dataSet.name.padEnd(44)})`,
    `        STORCLAS (${classes.storage}) MGMTCLAS (        ) DATACLAS (${classes.data})`,
    `        VOL SER NOS= ${dataSet.volume}`,
  ];
}

export function allocatedTo(device: string, ddname: string): string {
  return `IEF237I ${device.padEnd(4)} ALLOCATED TO ${ddname}`.trimEnd();
}

export function disposed(dataSet: DataSet, ddname: string, fate: Fate): string[] {
  if (!dataSet.classes) return [disposedName(dataSet.name, fate), `IEF285I   VOL SER NOS= ${dataSet.volume}.`];
  const [id, word] =
    fate === 'DELETED' ? ['IGD105I', fate] : fate === 'PASSED' ? ['IGD106I', fate] : ['IGD104I', 'RETAINED'];
  return [`${id} ${dataSet.name.padEnd(44)} ${`${word},`.padEnd(10)} DDNAME=${ddname}`];
}

export function disposedName(name: string, fate: Fate | 'SYSIN' | 'SYSOUT'): string {
  return `IEF285I   ${name.padEnd(44)} ${fate}`;
}

/** `place` is the job, step and DD. The lines after the first say why. */
export function allocationFailed(place: string, name: string, { reason }: AllocationFailure): string[] {
  const causes = {
    duplicate: [
      `IGD17101I DATA SET ${name}`,
      'NOT DEFINED BECAUSE DUPLICATE NAME EXISTS IN CATALOG',
      'RETURN CODE IS 8 REASON CODE IS 38 IGG0CLEH',
    ],
    'no space': ['IGD17272I VOLUME SELECTION HAS FAILED FOR INSUFFICIENT SPACE FOR', `DATA SET ${name}`],
    'directory too large': [`PLX011E THE DIRECTORY OF ${name} IS LARGER THAN ITS PRIMARY SPACE`],
  };
  return [`IEF344I ${place} - ALLOCATION FAILED DUE TO DATA FACILITY SYSTEM ERROR`, ...causes[reason]];
}
