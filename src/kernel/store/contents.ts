import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '../refusal.ts';
import type { Transaction } from './transaction.ts';

export type ContentId = number;

export interface ContentReader {
  read(offset: number, length: number): Uint8Array;
  close(): void;
}

export interface ContentWriter {
  append(bytes: Uint8Array): void;
  /** Store the id before the next yield, so that the content and its owner commit together. */
  finish(): ContentId;
  abandon(): void;
}

const FILE_THRESHOLD = 1 << 20;
const FILE_NAME = /^(\d+)\.records$/;

export function hasContentFiles(folder: string): boolean {
  return existsSync(folder) && readdirSync(folder).some((name) => FILE_NAME.test(name));
}

/** Immutable runs of bytes, each with one owner: in the database when small, else in a file named by its number. */
export class Contents {
  readonly #folder: string;
  readonly #transaction: Transaction;
  #nextId: ContentId;

  constructor(folder: string, transaction: Transaction) {
    this.#folder = folder;
    this.#transaction = transaction;
    const sql = 'SELECT coalesce(max(id), 0) + 1 AS next FROM contents';
    this.#nextId = transaction.database.rows<{ next: number }>(sql)[0]!.next;
    mkdirSync(folder, { recursive: true });
    this.#sweep();
  }

  create(): ContentWriter {
    const id = this.#nextId++;
    let held: Uint8Array[] = [];
    let size = 0;
    let file: number | undefined;
    return {
      append: (bytes) => {
        held.push(bytes);
        size += bytes.length;
        if (size < FILE_THRESHOLD) return;
        file ??= openSync(this.#path(id), 'w');
        for (const piece of held) writeFileSync(file, piece);
        held = [];
      },
      finish: () => {
        if (file === undefined) this.#transaction.write('INSERT INTO contents VALUES (?, ?)', id, Buffer.concat(held));
        else this.#finishFile(id, file);
        return id;
      },
      abandon: () => {
        if (file === undefined) return;
        closeSync(file);
        rmSync(this.#path(id));
      },
    };
  }

  /** A reader goes on working after its content is removed. */
  open(id: ContentId): ContentReader {
    const stored = this.#row(id)?.bytes;
    if (stored) return { read: (offset, length) => new Uint8Array(stored, offset, length), close: () => undefined };
    const file = openSync(this.#path(id), 'r');
    return {
      read: (offset, length) => {
        const bytes = new Uint8Array(length);
        if (readSync(file, bytes, 0, length, offset) < length) throw new Refusal(`${this.#path(id)} is cut short.`);
        return bytes;
      },
      close: () => closeSync(file),
    };
  }

  remove(id: ContentId): void {
    const [row] = this.#transaction.database.rows<{ inFile: number }>(
      'SELECT bytes IS NULL AS inFile FROM contents WHERE id = ?',
      id,
    );
    this.#transaction.write('DELETE FROM contents WHERE id = ?', id);
    if (row?.inFile) this.#transaction.afterCommit(() => rmSync(this.#path(id), { force: true }));
  }

  /** The file and its name must be on disk before the transaction that refers to them. */
  #finishFile(id: ContentId, file: number): void {
    fsyncSync(file);
    closeSync(file);
    if (process.platform !== 'win32') {
      const folder = openSync(this.#folder, 'r');
      fsyncSync(folder);
      closeSync(folder);
    }
    this.#transaction.write('INSERT INTO contents VALUES (?, NULL)', id);
  }

  /** Removes the files that a killed process wrote but never committed. */
  #sweep(): void {
    for (const name of readdirSync(this.#folder)) {
      const id = FILE_NAME.exec(name)?.[1];
      if (id && !this.#row(Number(id))) rmSync(join(this.#folder, name));
    }
  }

  #row(id: ContentId): { bytes: ArrayBuffer | null } | undefined {
    const sql = 'SELECT bytes FROM contents WHERE id = ?';
    return this.#transaction.database.rows<{ bytes: ArrayBuffer | null }>(sql, id)[0];
  }

  #path(id: ContentId): string {
    return join(this.#folder, `${id}.records`);
  }
}
