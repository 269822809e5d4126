import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Clock } from '../../src/kernel/clock.ts';
import { Scheduler } from '../../src/kernel/scheduler.ts';
import { Signal, sleep, waitUntil } from '../../src/kernel/work.ts';

function runAll(scheduler: Scheduler) {
  while (scheduler.runNext(Infinity));
}

test('tasks wake in the order of time, and at one instant in the order they slept', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(20), { maxLength: 100 }), (delays) => {
      const scheduler = new Scheduler(new Clock(0, 0));
      const woken: number[][] = [];
      function* sleeper(index: number) {
        yield* sleep(delays[index]);
        woken.push([scheduler.clock.now, index]);
      }
      for (const index of delays.keys()) scheduler.start(sleeper(index));
      runAll(scheduler);
      expect(woken).toEqual(delays.map((delay, index) => [delay, index]).sort(([a], [b]) => a - b));
    }),
  );
});

test('an interrupted task runs its handlers at once, even if it had not begun, and its timer is gone', () => {
  const scheduler = new Scheduler(new Clock(0, 0));
  const caught: unknown[] = [];
  function* sleeper() {
    try {
      yield* sleep(1000);
    } catch (error) {
      caught.push((error as Error).message);
    }
  }
  const waiting = scheduler.start(sleeper());
  scheduler.runNext(0);
  waiting.interrupt(new Error('waiting'));
  scheduler.start(sleeper()).interrupt(new Error('not begun'));
  runAll(scheduler);
  expect([caught, waiting.ended, scheduler.clock.now]).toEqual([['waiting', 'not begun'], true, 0]);
});

test('a task that waits on a signal goes on only once its condition holds', () => {
  const scheduler = new Scheduler(new Clock(0, 0));
  const signal = new Signal();
  let count = 0;
  const task = scheduler.start(waitUntil(signal, () => count === 2));
  const endedAfterEach = [1, 2].map((value) => {
    count = value;
    signal.notify();
    runAll(scheduler);
    return task.ended;
  });
  expect(endedAfterEach).toEqual([false, true]);
});
