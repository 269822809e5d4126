import type { AttentionKey } from './image.ts';

/** The keys that act in the terminal alone. */
export const LOCAL_KEYS = [
  'Tab',
  'Backtab',
  'Newline',
  'Up',
  'Down',
  'Left',
  'Right',
  'Delete',
  'Backspace',
  'Home',
  'FieldEnd',
  'EraseEOF',
  'Insert',
  'Reset',
] as const;
export type LocalKey = (typeof LOCAL_KEYS)[number];

/** One set of actions for keymaps and scripts alike. */
export type Action =
  | { readonly kind: 'local'; readonly key: LocalKey }
  | { readonly kind: 'attention'; readonly key: AttentionKey }
  | { readonly kind: 'type' | 'paste'; readonly text: string }
  | { readonly kind: 'move'; readonly address: number };

const HIGHEST_KEY = { PF: 24, PA: 3 } as const;

/** Reads a key's name in any case: `Tab`, `Enter`, `PF(3)`, `PF 3`, `pa1`. */
export function parseKeyName(name: string): Action | undefined {
  const folded = name.trim().toUpperCase();
  const local = LOCAL_KEYS.find((key) => key.toUpperCase() === folded);
  if (local) return { kind: 'local', key: local };
  if (folded === 'ENTER' || folded === 'CLEAR')
    return { kind: 'attention', key: folded === 'ENTER' ? 'Enter' : 'Clear' };
  const match = /^(PF|PA)(?: *(\d+)|\((\d+)\))$/.exec(folded);
  if (!match) return undefined;
  const family = match[1] as 'PF' | 'PA';
  const number = Number(match[2] ?? match[3]);
  return number >= 1 && number <= HIGHEST_KEY[family] ? { kind: 'attention', key: `${family}${number}` } : undefined;
}
