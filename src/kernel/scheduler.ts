import type { Clock } from './clock.ts';
import { Heap } from './heap.ts';
import type { Micros } from './time.ts';
import type { Suspension, Work } from './work.ts';

export interface Task {
  readonly ended: boolean;
  /** Throws `reason` at the place where the task waits, so that its `catch` and `finally` blocks run. */
  interrupt(reason: Error): void;
}

interface Event {
  readonly time: Micros;
  readonly sequence: number;
  /** Undefined once the event is withdrawn. */
  action: (() => void) | undefined;
}

/** Runs tasks one at a time in the order of virtual time, and events of the same instant in the order of arrival. */
export class Scheduler {
  readonly clock: Clock;
  readonly #events = new Heap<Event>((a, b) => a.time < b.time || (a.time === b.time && a.sequence < b.sequence));
  #sequence = 0;

  constructor(clock: Clock) {
    this.clock = clock;
  }

  /** The task first runs at the current instant, once its starter waits. */
  start(work: Work): Task {
    return new RunningTask(this, work);
  }

  /** Returns the function that withdraws the event. */
  after(delay: Micros, action: () => void): () => void {
    const event: Event = { time: this.clock.now + Math.round(delay), sequence: this.#sequence++, action };
    this.#events.add(event);
    return () => (event.action = undefined);
  }

  /** Undefined when nothing more can happen without outside help. */
  get nextEventTime(): Micros | undefined {
    while (this.#events.first && !this.#events.first.action) this.#events.removeFirst();
    return this.#events.first?.time;
  }

  /** Runs the next event if it is due by `deadline`, and says whether there was one. */
  runNext(deadline: Micros): boolean {
    const time = this.nextEventTime;
    if (time === undefined || time > deadline) return false;
    const { action } = this.#events.first!;
    this.#events.removeFirst();
    this.clock.advanceTo(time);
    action!();
    return true;
  }
}

class RunningTask implements Task {
  ended = false;
  readonly #scheduler: Scheduler;
  readonly #work: Work;
  #withdrawals: (() => void)[] = [];
  #interruption: Error | undefined;
  #started = false;

  constructor(scheduler: Scheduler, work: Work) {
    this.#scheduler = scheduler;
    this.#work = work;
    this.#wake();
  }

  interrupt(reason: Error): void {
    if (this.ended) return;
    this.#interruption = reason;
    if (this.#started) this.#wake();
  }

  #wake(): void {
    this.#withdraw();
    this.#withdrawals.push(this.#scheduler.after(0, () => this.#resume()));
  }

  #withdraw(): void {
    for (const withdraw of this.#withdrawals) withdraw();
    this.#withdrawals = [];
  }

  #resume(): void {
    this.#withdraw();
    // A task that has not begun has no handlers yet, so its interruption waits for the first yield.
    const interruption = this.#started ? this.#interruption : undefined;
    if (interruption) this.#interruption = undefined;
    this.#started = true;
    const step = interruption ? this.#work.throw(interruption) : this.#work.next();
    if (step.done) this.ended = true;
    if (step.done) this.#withdraw();
    else if (this.#interruption) this.#wake();
    else this.#suspend(step.value);
  }

  #suspend({ signal, duration }: Suspension): void {
    if (signal) this.#withdrawals.push(signal.listen(() => this.#wake()));
    if (duration !== undefined) this.#withdrawals.push(this.#scheduler.after(duration, () => this.#resume()));
  }
}
