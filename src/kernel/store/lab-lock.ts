import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '../refusal.ts';
import { Database, sqliteErrorCode } from './database.ts';

/**
 * Takes the lab for this process and returns the function that gives it up. The lock is an exclusive transaction
 * on an empty database: the operating system drops it when the process dies, so it cannot go stale.
 */
export function lockLab(directory: string): () => void {
  const lock = new Database(join(directory, 'lab.lock'));
  const ownerFile = join(directory, 'lab.pid');
  try {
    lock.execute('BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if (!sqliteErrorCode(error).startsWith('SQLITE_BUSY')) throw error;
    const pid = existsSync(ownerFile) ? Number(readFileSync(ownerFile, 'utf8')) : 0;
    throw new Refusal(
      `The lab in ${directory} is in use by another plexlab${pid ? ` (process ${pid})` : ''}. ` +
        'Quit that one first, or name another lab with --lab.',
    );
  }
  writeFileSync(ownerFile, String(process.pid));
  return () => {
    rmSync(ownerFile, { force: true });
    lock.execute('ROLLBACK');
    lock.close();
  };
}
