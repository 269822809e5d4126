import type { Work } from '../../kernel/work.ts';
import { digitAt, digitCount, isDecimal, isNegative } from './fields.ts';
import type { SortKey } from './plan.ts';

const SMALL_RUN = 24;
/** Records handled between two chances for other tasks to run. */
const RECORDS_PER_TURN = 100_000;

/** The bytes that `writeKey` writes. A decimal field takes one for its sign and one for each digit. */
export function keyLengthOf(keys: readonly SortKey[]): number {
  return keys.reduce((sum, key) => sum + (isDecimal(key) ? 1 + digitCount(key) : key.length), 0);
}

/** Rewrites a record's control fields so that plain byte order is the order asked for. */
export function writeKey(
  keys: readonly SortKey[],
  bytes: Uint8Array,
  record: number,
  target: Uint8Array,
  at: number,
): void {
  let next = at;
  for (const key of keys) {
    const flip = key.descending ? 0xff : 0;
    if (isDecimal(key)) {
      const negative = isNegative(key, bytes, record) ? 0xff : 0;
      target[next++] = ~negative ^ flip;
      for (let index = 0; index < digitCount(key); index++)
        target[next++] = digitAt(key, bytes, record, index) ^ negative ^ flip;
      continue;
    }
    for (let index = 0; index < key.length; index++) target[next + index] = bytes[record + key.offset + index]! ^ flip;
    if (key.format === 'FI') target[next]! ^= 0x80;
    next += key.length;
  }
}

/** The record numbers in key order: a stable radix sort, first byte first. */
export function* sortKeys(keys: Uint8Array, keyLength: number, takeTurn: (records: number) => Work): Work<Uint32Array> {
  const order = new Uint32Array(keys.length / keyLength).map((_, index) => index);
  const spare = new Uint32Array(order.length);
  const starts = new Uint32Array(257);
  const runs: (readonly [from: number, to: number, depth: number])[] = [[0, order.length, 0]];
  let handled = 0;
  for (let run = runs.pop(); run; run = runs.pop()) {
    const [from, to, depth] = run;
    if (to - from <= SMALL_RUN) insertionSort(keys, keyLength, order.subarray(from, to), depth);
    else {
      distribute(keys.subarray(depth), keyLength, order.subarray(from, to), spare, starts);
      for (let byte = 0, start = 0; byte < 256 && depth + 1 < keyLength; start = starts[byte++]!) {
        if (starts[byte]! - start > 1) runs.push([from + start, from + starts[byte]!, depth + 1]);
      }
    }
    handled += to - from;
    if (handled >= RECORDS_PER_TURN || runs.length === 0) {
      yield* takeTurn(handled);
      handled = 0;
    }
  }
  return order;
}

/** Orders `run` by the first byte of each key. Afterwards `starts[byte]` is where that byte's records end. */
function distribute(
  keys: Uint8Array,
  keyLength: number,
  run: Uint32Array,
  spare: Uint32Array,
  starts: Uint32Array,
): void {
  starts.fill(0);
  for (const record of run) starts[keys[record * keyLength]! + 1]!++;
  for (let byte = 1; byte < 256; byte++) starts[byte]! += starts[byte - 1]!;
  for (const record of run) spare[starts[keys[record * keyLength]!]!++] = record;
  run.set(spare.subarray(0, run.length));
}

function insertionSort(keys: Uint8Array, keyLength: number, run: Uint32Array, depth: number): void {
  const isHigher = (a: number, b: number): boolean => {
    for (let index = depth; index < keyLength; index++) {
      const difference = keys[a * keyLength + index]! - keys[b * keyLength + index]!;
      if (difference !== 0) return difference > 0;
    }
    return false;
  };
  for (let sorted = 1; sorted < run.length; sorted++) {
    const record = run[sorted]!;
    let place = sorted;
    for (; place > 0 && isHigher(run[place - 1]!, record); place--) run[place] = run[place - 1]!;
    run[place] = record;
  }
}
