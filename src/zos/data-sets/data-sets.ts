import type { Clock } from '../../kernel/clock.ts';
import type { Random } from '../../kernel/random.ts';
import { Refusal } from '../../kernel/refusal.ts';
import type { Contents } from '../../kernel/store/contents.ts';
import { RecordReader, removeRecords } from '../../kernel/store/stored-records.ts';
import type { Catalog } from '../catalog/catalog.ts';
import { type DataSet, type DataSetType, leadingExtents, type Member, usedTracks } from '../dasd/data-set.ts';
import { DataSetWriter } from '../dasd/data-set-writer.ts';
import { endOfDirectory } from '../dasd/directory.ts';
import { START_OF_DATA_SET, tracksUpTo } from '../dasd/geometry.ts';
import { completeFormat, type Dcb, type RecordFormat, systemBlockSize } from '../dasd/record-format.ts';
import type { Volume } from '../dasd/volume.ts';
import { DEFAULT_SPACE, roundUpToCylinders, type SpaceRequest, spaceUnit, tracksFor } from './space.ts';

const SMS_CLASSES = { storage: 'SCLAB', data: 'DCLAB' } as const;
const DEFAULT_DIRECTORY_BLOCKS = 20;

export interface NewDataSet {
  readonly name: string;
  readonly type: DataSetType;
  readonly dcb: Dcb;
  readonly space?: SpaceRequest | undefined;
  readonly temporary?: boolean;
  /** Puts the data set on this volume, outside SMS. */
  readonly volume?: string | undefined;
}

export class AllocationFailure extends Refusal {
  readonly reason: 'duplicate' | 'no space' | 'directory too large';

  constructor(name: string, reason: AllocationFailure['reason']) {
    const causes = {
      duplicate: 'the name is taken',
      'no space': 'no volume has room for it',
      'directory too large': 'its directory is larger than its primary space',
    };
    super(`${name} cannot be allocated: ${causes[reason]}.`);
    this.reason = reason;
  }
}

interface Parts {
  readonly catalog: Catalog;
  readonly volumes: readonly Volume[];
  readonly contents: Contents;
  readonly clock: Clock;
  readonly random: Random;
}

/** Creates, finds, opens and deletes data sets, keeping the catalog and the VTOCs in step. */
export class DataSets {
  readonly catalog: Catalog;
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.catalog = parts.catalog;
    this.#parts = parts;
  }

  /** Through the catalog, or failing that on the volume given. */
  find(name: string, volumeSerial?: string): DataSet | undefined {
    const serial = this.catalog.locate(name)?.volume ?? volumeSerial;
    return this.#volume(serial)?.find(name);
  }

  deviceOf(dataSet: DataSet): string {
    return this.#volumeOf(dataSet).definition.device;
  }

  /** A permanent data set is cataloged at once, as under SMS. */
  create(request: NewDataSet): DataSet {
    const { name, type, temporary = false, space = DEFAULT_SPACE } = request;
    if (this.catalog.locate(name)) throw new AllocationFailure(name, 'duplicate');
    const dcb = { ...request.dcb, blksize: request.dcb.blksize || systemBlockSize(request.dcb, type === 'pdse') };
    const directoryBlocks = type === 'pds' ? space.directoryBlocks || DEFAULT_DIRECTORY_BLOCKS : 0;
    const end = type === 'pds' ? endOfDirectory(directoryBlocks) : START_OF_DATA_SET;
    // A request in blocks gets its directory on top; one in tracks or cylinders must hold it.
    const directoryTracks = spaceUnit(space) === 'BLK' ? tracksUpTo(end) : 0;
    const tracks = tracksFor(space.primary, space, dcb.blksize) + directoryTracks;
    if (tracksUpTo(end) > tracks) throw new AllocationFailure(name, 'directory too large');
    const candidates = this.#candidateVolumes(request);
    if (candidates.some((volume) => volume.find(name))) throw new AllocationFailure(name, 'duplicate');
    for (const volume of candidates) {
      const extents = volume.takeSpace(tracks, spaceUnit(space) === 'CYL');
      if (!extents) continue;
      const dataSet: DataSet = {
        name,
        volume: volume.definition.serial,
        type,
        temporary,
        classes: volume.definition.use === 'sms' ? SMS_CLASSES : undefined,
        created: this.#parts.clock.local,
        spaceUnit: spaceUnit(space),
        secondaryTracks: tracksFor(space.secondary, space, dcb.blksize),
        directoryBlocks,
        dcb,
        extents,
        end,
        records: [],
        members: [],
      };
      volume.save(dataSet);
      if (!temporary) this.catalog.add({ type: 'nonvsam', name, volume: dataSet.volume });
      return dataSet;
    }
    throw new AllocationFailure(name, 'no space');
  }

  delete(dataSet: DataSet): void {
    const volume = this.#volumeOf(dataSet);
    if (!volume.holds(dataSet)) return;
    removeRecords(
      this.#parts.contents,
      [dataSet, ...dataSet.members].flatMap((owner) => owner.records),
    );
    volume.scratch(dataSet);
    if (this.catalog.locate(dataSet.name)?.volume === dataSet.volume) this.catalog.remove(dataSet.name);
  }

  /** No job outlives an IPL, so neither does a temporary data set. */
  deleteTemporaries(): void {
    for (const dataSet of this.#parts.volumes.flatMap((volume) => volume.dataSets)) {
      if (dataSet.temporary) this.delete(dataSet);
    }
  }

  releaseUnusedSpace(dataSet: DataSet): void {
    const volume = this.#volumeOf(dataSet);
    if (!volume.holds(dataSet)) return;
    const used = usedTracks(dataSet);
    volume.shrink(dataSet, leadingExtents(dataSet, dataSet.spaceUnit === 'CYL' ? roundUpToCylinders(used) : used));
  }

  /** The format in the data set's label, for callers that have no DCB of their own. */
  formatOf(dataSet: DataSet): RecordFormat {
    const format = completeFormat(dataSet.dcb, dataSet.type === 'pdse');
    if ('fault' in format) throw new Refusal(`${dataSet.name} cannot be opened: ${format.fault}.`);
    return format;
  }

  openReader(dataSet: DataSet, member?: Member): RecordReader {
    this.#noteReference(dataSet);
    return new RecordReader(this.#parts.contents, (member ?? dataSet).records);
  }

  openWriter(dataSet: DataSet, format: RecordFormat, append: boolean = false): DataSetWriter {
    this.#noteReference(dataSet);
    return new DataSetWriter(dataSet, this.#volumeOf(dataSet), this.#parts.contents, format, append);
  }

  /** Keeps all that `write` puts, or none of it. */
  rewrite(dataSet: DataSet, format: RecordFormat, write: (writer: DataSetWriter) => void): void {
    const writer = this.openWriter(dataSet, format);
    try {
      write(writer);
      writer.commit();
    } catch (error) {
      writer.abandon();
      throw error;
    }
  }

  #noteReference(dataSet: DataSet): void {
    const volume = this.#volumeOf(dataSet);
    if (!volume.holds(dataSet)) throw new Refusal(`${dataSet.name} has been deleted.`);
    dataSet.referenced = this.#parts.clock.local;
    volume.save(dataSet);
  }

  /** SMS spreads the load by starting its search at a random volume of the group. */
  #candidateVolumes({ volume, temporary }: NewDataSet): Volume[] {
    if (volume) return this.#parts.volumes.filter(({ definition }) => definition.serial === volume);
    const group = this.#parts.volumes.filter(({ definition }) => definition.use === (temporary ? 'work' : 'sms'));
    const first = this.#parts.random.between(0, group.length - 1);
    return [...group.slice(first), ...group.slice(0, first)];
  }

  #volume(serial: string | undefined): Volume | undefined {
    return this.#parts.volumes.find(({ definition }) => definition.serial === serial);
  }

  #volumeOf(dataSet: DataSet): Volume {
    return this.#volume(dataSet.volume)!;
  }
}
