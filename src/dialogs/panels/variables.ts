/** A dialog's own variables, by upper-case name. Control variables such as `.CURSOR` keep their full stop. */
export type Variables = Record<string, string>;

/** What a panel can see: the dialog's variables over the system's, and the user's lasting profile. */
export interface Pools {
  get(name: string): string;
  set(name: string, value: string): void;
  load(name: string): void;
  save(name: string): void;
}

/** Replaces `&NAME`; a full stop after the name ends it, and `&&` is one ampersand. */
export function substitute(text: string, pools: Pools): string {
  return text.replace(/&&|&([A-Z@#$][A-Z0-9@#$]{0,7})\.?/g, (_, name?: string) => (name ? pools.get(name) : '&'));
}
