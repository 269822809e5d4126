import { CODE_PAGE_037, DEPARTURES } from './code-page-tables.ts';

export type CodePageName = keyof typeof DEPARTURES;
export const CODE_PAGE_NAMES = ['037', '1047', '1140', '273', '500'] as const satisfies readonly CodePageName[];

export const EBCDIC_BLANK = 0x40;
const EBCDIC_SUBSTITUTE = 0x3f;

/** A one-to-one mapping between the 256 bytes and 256 characters, so decoding and encoding lose nothing. */
export class CodePage {
  readonly name: CodePageName;
  readonly #characters: Uint16Array;
  /** Indexed by character code; -1 where the code page lacks the character. */
  readonly #bytes: Int16Array;

  constructor(name: CodePageName) {
    const departures: Readonly<Record<number, string>> = DEPARTURES[name];
    this.name = name;
    this.#characters = Uint16Array.from(CODE_PAGE_037, (character, byte) =>
      (departures[byte] ?? character).charCodeAt(0),
    );
    this.#bytes = new Int16Array(Math.max(...this.#characters) + 1).fill(-1);
    this.#characters.forEach((code, byte) => (this.#bytes[code] = byte));
  }

  /** The index of the first character that this code page lacks, or -1. */
  findForeign(text: string): number {
    for (let index = 0; index < text.length; index++) {
      if ((this.#bytes[text.charCodeAt(index)] ?? -1) < 0) return index;
    }
    return -1;
  }

  /** A foreign character becomes SUB; text from outside is checked with `findForeign` first. */
  encode(text: string): Uint8Array {
    const bytes = Buffer.allocUnsafe(text.length);
    for (let index = 0; index < text.length; index++) {
      const byte = this.#bytes[text.charCodeAt(index)] ?? -1;
      bytes[index] = byte < 0 ? EBCDIC_SUBSTITUTE : byte;
    }
    return bytes;
  }

  decode(bytes: Uint8Array): string {
    const wide = Buffer.allocUnsafe(bytes.length * 2);
    for (let index = 0; index < bytes.length; index++) {
      const code = this.#characters[bytes[index]!]!;
      wide[2 * index] = code;
      wide[2 * index + 1] = code >> 8;
    }
    return wide.toString('utf16le');
  }

  /** Orders two strings as their EBCDIC bytes: lower case, then upper case, then digits. */
  readonly compare = (a: string, b: string): number => {
    for (let index = 0; index < Math.min(a.length, b.length); index++) {
      const difference = (this.#bytes[a.charCodeAt(index)] ?? 0) - (this.#bytes[b.charCodeAt(index)] ?? 0);
      if (difference !== 0) return difference;
    }
    return a.length - b.length;
  };
}

/** The code page in which the lab reads JCL and shows data. */
export const ebcdic: CodePage = new CodePage('1047');
