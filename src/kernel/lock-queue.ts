export type LockMode = 'shared' | 'exclusive';

export interface LockRequest<Owner> {
  readonly owner: Owner;
  readonly mode: LockMode;
  granted: boolean;
}

/** The holders and waiters of one resource. Strictly first come, first served, so a writer never starves. */
export class LockQueue<Owner> {
  readonly #requests: LockRequest<Owner>[] = [];

  get requests(): readonly Readonly<LockRequest<Owner>>[] {
    return this.#requests;
  }

  wouldGrant(mode: LockMode): boolean {
    return this.#requests.every((request) => mode === 'shared' && request.mode === 'shared');
  }

  add(owner: Owner, mode: LockMode): LockRequest<Owner> {
    const request = { owner, mode, granted: this.wouldGrant(mode) };
    this.#requests.push(request);
    return request;
  }

  remove(request: LockRequest<Owner>): void {
    const index = this.#requests.indexOf(request);
    if (index >= 0) this.#requests.splice(index, 1);
    for (const [position, next] of this.#requests.entries()) {
      if (position === 0 || next.mode === 'shared') next.granted = true;
      if (next.mode === 'exclusive') break;
    }
  }
}
