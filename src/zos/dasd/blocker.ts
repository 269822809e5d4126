import { RDW_LENGTH } from '../../kernel/records.ts';
import { BDW_LENGTH, isBlocked, isVariable, type RecordFormat } from './record-format.ts';

/** Groups records into blocks as QSAM does. Only the sizes matter: they decide tracks used and EXCP counts. */
export class Blocker {
  /** The blocks begun so far, the open one included. */
  blocks = 0;
  /** The size of the open block; 0 when there is none. */
  size = 0;
  readonly #limit: number;
  readonly #recordOverhead: number;
  readonly #blockOverhead: number;

  constructor(format: RecordFormat) {
    this.#limit = isBlocked(format) ? format.blksize : 0;
    this.#recordOverhead = isVariable(format) ? RDW_LENGTH : 0;
    this.#blockOverhead = isVariable(format) ? BDW_LENGTH : 0;
  }

  /** Returns the size of the block that this record closed by not fitting into it, or 0. */
  add(dataLength: number): number {
    const length = dataLength + this.#recordOverhead;
    if (this.size > 0 && this.size + length <= this.#limit) {
      this.size += length;
      return 0;
    }
    const closed = this.size;
    this.size = this.#blockOverhead + length;
    this.blocks++;
    return closed;
  }

  /** Closes the open block and returns its size. */
  truncate(): number {
    const closed = this.size;
    this.size = 0;
    return closed;
  }
}
