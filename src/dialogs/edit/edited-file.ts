import { ebcdic } from '../../kernel/code-page.ts';
import { withCommas } from '../../kernel/text.ts';
import { type DataSet, findMember, type Member, type MemberStatistics } from '../../zos/dasd/data-set.ts';
import { dataLength, isFixed, isVariable, type RecordFormat } from '../../zos/dasd/record-format.ts';
import { nextStatistics } from '../../zos/data-sets/member-statistics.ts';
import { type DataSetServices, titleOf } from '../ispf/data-set-use.ts';
import { DialogError, info, type Message } from '../message.ts';
import { EditBuffer, MAX_EDIT_LINES } from './buffer.ts';

const MAX_EDIT_MEGABYTES = 64;

/** The member or sequential data set behind an edit. */
export class EditedFile {
  readonly format: RecordFormat;
  readonly #services: DataSetServices;
  readonly #dataSet: DataSet;
  readonly #member: string | undefined;
  /** As they were when the edit began: however often it is saved, one edit raises the level by one. */
  readonly #statistics: MemberStatistics | undefined;
  #modifiedLines = 0;

  constructor(services: DataSetServices, dataSet: DataSet, member: string | undefined) {
    this.#services = services;
    this.#dataSet = dataSet;
    this.#member = member;
    this.format = services.dataSets.formatOf(dataSet);
    this.#statistics = this.#stored?.statistics;
  }

  get title(): string {
    return titleOf(this.#dataSet, this.#member, this.#stored?.statistics);
  }

  load(): EditBuffer {
    const { name } = this.#dataSet;
    const width = dataLength(this.format);
    if (!isFixed(this.format) && !isVariable(this.format)) {
      throw new DialogError(
        'Invalid record format',
        `${name} has undefined records, which can be browsed but not edited.`,
      );
    }
    if (this.#member !== undefined && !this.#stored) return new EditBuffer([], width);
    const reader = this.#services.dataSets.openReader(this.#dataSet, this.#stored);
    try {
      if (reader.count > MAX_EDIT_LINES || reader.size > MAX_EDIT_MEGABYTES << 20) {
        const limit = `${withCommas(MAX_EDIT_LINES)} lines and ${MAX_EDIT_MEGABYTES} MB`;
        throw new DialogError('Too large to edit', `The editor holds at most ${limit}. Browse has no limit.`);
      }
      return new EditBuffer(
        Array.from({ length: reader.count }, (_, index) => ebcdic.decode(reader.record(index))),
        width,
      );
    } finally {
      reader.close();
    }
  }

  /** If the data set runs out of space, it and the buffer both stay as they were. */
  save(buffer: EditBuffer, user: string): Message {
    const { dataSets, clock } = this.#services;
    const { data } = buffer;
    const modifiedLines = this.#modifiedLines + data.filter((line) => line.isModified).length;
    dataSets.rewrite(this.#dataSet, this.format, (writer) => {
      for (const { text } of data) writer.put(ebcdic.encode(text || ' '));
      if (this.#member === undefined) return;
      writer.endMember(
        this.#member,
        nextStatistics(this.#statistics, { user, time: clock.local, size: data.length, modifiedLines }),
      );
    });
    this.#modifiedLines = modifiedLines;
    buffer.markSaved();
    return info(
      this.#member === undefined ? 'Data set saved' : `Member ${this.#member} saved`,
      `${this.title} was saved.`,
    );
  }

  get #stored(): Member | undefined {
    return this.#member === undefined ? undefined : findMember(this.#dataSet, this.#member);
  }
}
