import { countRecords, type RecordBatch } from '../kernel/records.ts';
import { Refusal } from '../kernel/refusal.ts';
import { type DataSet, findMember, isLibrary } from '../zos/dasd/data-set.ts';
import { blocksPerTrack, PDSE_PAGE_BYTES, PDSE_PAGES_PER_TRACK, TRACKS_PER_CYLINDER } from '../zos/dasd/geometry.ts';
import {
  completeFormat,
  isBlocked,
  isSimulatedRecfm,
  MAX_BLOCK_SIZE,
  type RecordFormat,
} from '../zos/dasd/record-format.ts';
import { nextStatistics } from '../zos/data-sets/member-statistics.ts';
import type { SpaceRequest } from '../zos/data-sets/space.ts';
import { dataSetResource, editResource, referenceOf, type ResourceName } from '../zos/grs/grs.ts';
import { dataSetNameFault, formatReference, isName, NAME_RULE } from '../zos/names.ts';
import type { Sysplex } from './ipl.ts';
import type { DataSetDescription, Part, RequestOf } from './protocol.ts';

const LEAST_SECONDARY_CYLINDERS = 10;

export function describeDataSet(sysplex: Sysplex, name: string): DataSetDescription | undefined {
  const dataSet = find(sysplex, name);
  return (
    dataSet && {
      members: isLibrary(dataSet) ? dataSet.members.map((member) => member.name) : undefined,
      format: formatIfAny(dataSet),
    }
  );
}

export function getRecords(sysplex: Sysplex, { name, member: memberName }: RequestOf<'get'>): RecordBatch[] {
  const dataSet = find(sysplex, name);
  if (!dataSet) throw new Refusal(`${name} is not in the catalog.`);
  checkKind(dataSet, memberName !== undefined);
  const member = memberName === undefined ? undefined : findMember(dataSet, memberName);
  if (memberName !== undefined && !member) throw new Refusal(`${name} has no member ${memberName}.`);
  const reader = sysplex.dataSets.openReader(dataSet, member);
  try {
    return [...reader.batches()];
  } finally {
    reader.close();
  }
}

export function putRecords(sysplex: Sysplex, { user, name, dcb, parts }: RequestOf<'put'>): void {
  const { dataSets, scheduler } = sysplex;
  const existing = find(sysplex, name);
  const hasMembers = parts.some(({ member }) => member !== undefined);
  if (existing) checkKind(existing, hasMembers);
  checkFree(sysplex, dataSetResource(name), hasMembers ? 'shared' : 'exclusive');
  for (const { member } of parts) {
    if (member !== undefined && !isName(member))
      throw new Refusal(`${member} is not a member name, which is ${NAME_RULE}.`);
    checkFree(sysplex, editResource(name, member), 'exclusive');
  }
  const format =
    (existing && formatIfAny(existing)) ?? newFormat(dcb, existing ? existing.type === 'pdse' : hasMembers);
  const dataSet =
    existing ??
    dataSets.create({ name, type: hasMembers ? 'pdse' : 'sequential', dcb: format, space: roomFor(parts, format) });
  try {
    dataSets.rewrite(dataSet, format, (writer) => {
      for (const { member, batches } of parts) {
        writer.putBatches(batches);
        if (member === undefined) continue;
        const size = countRecords(batches);
        const change = { user, time: scheduler.clock.local, size, modifiedLines: size };
        writer.endMember(member, nextStatistics(findMember(dataSet, member)?.statistics, change));
      }
    });
  } catch (error) {
    if (!existing) dataSets.delete(dataSet);
    throw error;
  }
}

function find({ dataSets }: Sysplex, name: string): DataSet | undefined {
  const fault = dataSetNameFault(name);
  if (fault) throw new Refusal(`${name} is not a data set name: ${fault}.`);
  return dataSets.find(name);
}

function formatIfAny(dataSet: DataSet): RecordFormat | undefined {
  const format = completeFormat(dataSet.dcb, dataSet.type === 'pdse');
  return 'fault' in format ? undefined : format;
}

function newFormat({ recfm, lrecl }: RequestOf<'put'>['dcb'], isPdse: boolean): RecordFormat {
  if (!isSimulatedRecfm(recfm)) throw new Refusal(`RECFM ${recfm} is not F, FB, V, VB or U, with or without A or M.`);
  if (lrecl > MAX_BLOCK_SIZE) throw new Refusal(`LRECL is at most ${MAX_BLOCK_SIZE}.`);
  const format = completeFormat(recfm.startsWith('U') ? { recfm, blksize: lrecl } : { recfm, lrecl }, isPdse);
  if ('fault' in format) throw new Refusal(`The data set cannot be allocated: ${format.fault}.`);
  return format;
}

function checkKind(dataSet: DataSet, wantsMembers: boolean): void {
  if (isLibrary(dataSet) === wantsMembers) return;
  const { name } = dataSet;
  throw new Refusal(
    wantsMembers
      ? `${name} is sequential, so it has no members.`
      : `${name} is a library. Name a member, as in '${name}(NAME)'.`,
  );
}

function checkFree({ grs }: Sysplex, resource: ResourceName, mode: 'shared' | 'exclusive'): void {
  const holder = grs.blocker(resource, mode)?.identity;
  if (holder)
    throw new Refusal(`${formatReference(referenceOf(resource))} is in use by ${holder.jobName} (${holder.jobId}).`);
}

/** Half as much again as the data needs, and a secondary quantity that lets it grow many times over. */
function roomFor(parts: readonly Part[], format: RecordFormat): SpaceRequest {
  let tracks = 0;
  for (const { member, batches } of parts) {
    const bytes = batches.reduce((sum, batch) => sum + batch.bytes.length, 0);
    const blocks = isBlocked(format) ? bytes / format.blksize : countRecords(batches);
    tracks +=
      member === undefined
        ? blocks / blocksPerTrack(format.blksize)
        : Math.ceil(bytes / PDSE_PAGE_BYTES) / PDSE_PAGES_PER_TRACK;
  }
  const primary = Math.floor((1.5 * tracks) / TRACKS_PER_CYLINDER) + 1;
  return { unit: 'CYL', primary, secondary: Math.max(LEAST_SECONDARY_CYLINDERS, Math.ceil(primary / 2)) };
}
