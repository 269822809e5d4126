import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import type { Clock } from '../kernel/clock.ts';
import { ebcdic } from '../kernel/code-page.ts';
import type { Dcb } from '../zos/dasd/record-format.ts';
import type { VolumeDefinition } from '../zos/dasd/volume.ts';
import type { DataSets, NewDataSet } from '../zos/data-sets/data-sets.ts';
import { nextStatistics } from '../zos/data-sets/member-statistics.ts';
import { assetPath } from './assets.ts';

const LIBRARY_SPACE = { unit: 'CYL', primary: 5, secondary: 5, directoryBlocks: 44 } as const;
const SYSTEM_PROGRAMMER = 'IBMUSER';

/** The machine room. A lab keeps its own copy from the day it is made. */
export interface Configuration {
  readonly sysplex: string;
  readonly node: string;
  readonly systems: readonly string[];
  /** The classes of each initiator that a system starts. */
  readonly initiators: readonly string[];
  readonly volumes: readonly VolumeDefinition[];
}

interface StarterFile extends Configuration {
  readonly libraries: readonly { readonly name: string; readonly volume: string; readonly dcb: Dcb }[];
}

function readStarterFile(): StarterFile {
  return JSON.parse(readFileSync(assetPath('starter', 'lab.json'), 'utf8')) as StarterFile;
}

export function starterConfiguration(): Configuration {
  const { sysplex, node, systems, initiators, volumes } = readStarterFile();
  return { sysplex, node, systems, initiators, volumes };
}

export function installLibraries(dataSets: DataSets, clock: Clock): void {
  for (const library of readStarterFile().libraries) {
    const folder = assetPath('starter', 'data-sets', library.name);
    installLibrary(dataSets, clock, { ...library, type: 'pds' }, folder, SYSTEM_PROGRAMMER);
  }
}

/** A PDSE, so that no amount of saving fills it with dead space. */
export function installUser(dataSets: DataSets, clock: Clock, user: string): void {
  const name = `${user}.JCL`;
  if (dataSets.find(name)) return;
  const request = { name, type: 'pdse', dcb: { recfm: 'FB', lrecl: 80 } } as const;
  installLibrary(dataSets, clock, request, assetPath('starter', 'user', 'JCL'), user);
}

function installLibrary(dataSets: DataSets, clock: Clock, request: NewDataSet, folder: string, user: string): void {
  const dataSet = dataSets.create({ ...request, space: LIBRARY_SPACE });
  dataSets.rewrite(dataSet, dataSets.formatOf(dataSet), (writer) => {
    for (const file of existsSync(folder) ? readdirSync(folder).sort() : []) {
      const lines = readFileSync(join(folder, file), 'utf8').trimEnd().split(/\r?\n/);
      for (const line of lines) writer.put(ebcdic.encode(line));
      const change = { user, time: clock.local, size: lines.length, modifiedLines: 0 };
      writer.endMember(parse(file).name, nextStatistics(undefined, change));
    }
  });
}
