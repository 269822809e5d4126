import { formatTime, type Micros, minutes } from './time.ts';

/** The lab's only source of time. The scheduler moves it; everything else reads it. */
export class Clock {
  #now: Micros;
  readonly #zoneOffset: Micros;

  constructor(start: Micros, zoneMinutes: number) {
    this.#now = start;
    this.#zoneOffset = minutes(zoneMinutes);
  }

  get now(): Micros {
    return this.#now;
  }

  /** The time on the machine room's wall, which is what messages and labels show. */
  get local(): Micros {
    return this.#now + this.#zoneOffset;
  }

  format(picture: string): string {
    return formatTime(this.local, picture);
  }

  advanceTo(instant: Micros): void {
    if (instant > this.#now) this.#now = instant;
  }
}
