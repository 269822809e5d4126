import type { Clock } from '../../kernel/clock.ts';
import { AddressSpace, type Identity } from './address-space.ts';

export const MAX_TSO_USERS = 60;
/** The lower numbers belong to the system's own components. */
const FIRST_FREE_ASID = 0x20;

/** One z/OS image. */
export class System {
  readonly name: string;
  readonly #clock: Clock;
  readonly #addressSpaces = new Map<number, AddressSpace>();

  constructor(name: string, clock: Clock) {
    this.name = name;
    this.#clock = clock;
  }

  get addressSpaces(): AddressSpace[] {
    return [...this.#addressSpaces.values()];
  }

  createAddressSpace(identity: Identity): AddressSpace {
    let asid = FIRST_FREE_ASID;
    while (this.#addressSpaces.has(asid)) asid++;
    const space = new AddressSpace(this.name, asid, identity, this.#clock.now);
    this.#addressSpaces.set(asid, space);
    return space;
  }

  endAddressSpace(space: AddressSpace): void {
    this.#addressSpaces.delete(space.asid);
  }
}
