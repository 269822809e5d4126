/*
 * A 3390 track is 1,729 cells of 34 bytes. A block takes 10 cells for its count area, and for its data (and its
 * key, if it has one) 9 cells plus the bytes, which grow by 6 for every 232 and by 6 more.
 */
export const TRACKS_PER_CYLINDER = 15;
export const CELLS_PER_TRACK = 1729;
/** The largest block of which two fit on a track. */
export const HALF_TRACK = 27_998;
export const PDSE_PAGE_BYTES = 4096;
export const PDSE_PAGES_PER_TRACK = 12;

function areaCells(length: number): number {
  return 9 + Math.ceil((length + 6 * Math.ceil((length + 6) / 232) + 6) / 34);
}

export function blockCells(dataLength: number, keyLength: number = 0): number {
  return 10 + (keyLength > 0 ? areaCells(keyLength) : 0) + areaCells(dataLength);
}

export function blocksPerTrack(dataLength: number): number {
  return Math.max(1, Math.floor(CELLS_PER_TRACK / blockCells(dataLength)));
}

/** The place after the last block: whole tracks before it, and cells used on its own track. */
export interface TrackPosition {
  readonly track: number;
  readonly cells: number;
}

export const START_OF_DATA_SET: TrackPosition = { track: 0, cells: 0 };

/** A block never spans tracks. */
export function afterBlock({ track, cells }: TrackPosition, size: number): TrackPosition {
  return cells + size <= CELLS_PER_TRACK ? { track, cells: cells + size } : { track: track + 1, cells: size };
}

export function tracksUpTo({ track, cells }: TrackPosition): number {
  return cells > 0 ? track + 1 : track;
}
