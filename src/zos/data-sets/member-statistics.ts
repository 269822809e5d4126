import type { Micros } from '../../kernel/time.ts';
import type { MemberStatistics } from '../dasd/data-set.ts';

const MAX_LEVEL = 99;

export interface MemberChange {
  readonly user: string;
  readonly time: Micros;
  readonly size: number;
  /** Lines added or changed since `previous` was taken. */
  readonly modifiedLines: number;
}

/** A member without statistics starts at version 01.00; each later change raises the level. */
export function nextStatistics(previous: MemberStatistics | undefined, change: MemberChange): MemberStatistics {
  const { user, time, size } = change;
  if (!previous) {
    return { version: 1, level: 0, created: time, changed: time, size, initialSize: size, modifiedLines: 0, user };
  }
  const modifiedLines = Math.min(size, previous.modifiedLines + change.modifiedLines);
  return { ...previous, level: Math.min(previous.level + 1, MAX_LEVEL), changed: time, size, modifiedLines, user };
}
