import { isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { CODE_PAGE_NAMES, CodePage, type CodePageName, EBCDIC_BLANK } from '../kernel/code-page.ts';
import { Refusal } from '../kernel/refusal.ts';

const SAMPLE_BYTES = 4096;
export const LEGACY_ENCODING = 'windows-1252';
/** New line and line feed. */
export const EBCDIC_LINE_ENDS: readonly number[] = [0x15, 0x25];

/** An encoding that iconv-lite knows, or EBCDIC in some code page. */
export type Encoding = string | CodePage;

const BYTE_ORDER_MARKS: readonly (readonly [mark: readonly number[], encoding: string])[] = [
  [[0xef, 0xbb, 0xbf], 'utf8'],
  [[0xff, 0xfe, 0x00, 0x00], 'utf-32le'],
  [[0x00, 0x00, 0xfe, 0xff], 'utf-32be'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
];

/** Takes 37, 037, IBM-037, cp037 and the like. */
export function codePageNamed(name: string): CodePageName | undefined {
  const number = /^(?:ibm|cp)?-?0*(\d+)$/i.exec(name)?.[1];
  return CODE_PAGE_NAMES.find((each) => String(Number(each)) === number);
}

/** A byte-order mark decides; then what was asked for; then the look of the bytes. */
export function chooseEncoding(bytes: Buffer, asked: string | undefined, codePage: CodePage): Encoding {
  const marked = BYTE_ORDER_MARKS.find(([mark]) => mark.every((byte, index) => bytes[index] === byte));
  if (marked) return marked[1];
  if (asked === undefined) return guessEncoding(bytes, codePage);
  const askedCodePage = codePageNamed(asked);
  if (askedCodePage) return new CodePage(askedCodePage);
  return asked.toLowerCase() === 'ebcdic' ? codePage : asked;
}

function guessEncoding(bytes: Buffer, codePage: CodePage): Encoding {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const share = (test: (byte: number, index: number) => boolean): number => sample.filter(test).length / sample.length;
  const [evenNulls, oddNulls] = [0, 1].map((parity) => share((byte, index) => byte === 0 && index % 2 === parity));
  if (oddNulls! > 0.4 && evenNulls! < 0.05) return 'utf-16le';
  if (evenNulls! > 0.4 && oddNulls! < 0.05) return 'utf-16be';
  if (isUtf8(bytes)) return 'utf8';
  // EBCDIC text is mostly bytes that are rare in any ASCII-based text, and has none of its blanks or digits.
  const asciiSigns = share((byte) => byte >= 0x20 && byte < EBCDIC_BLANK && !EBCDIC_LINE_ENDS.includes(byte));
  if (share((byte) => byte === EBCDIC_BLANK || byte > 0x80) > 0.5 && asciiSigns < 0.02) return codePage;
  // A file that is UTF-8 but for a few bytes is damaged UTF-8; read as Windows-1252 it would be silently garbled.
  return /[\u0080-\ufffc]/.test(sample.toString('utf8')) ? 'utf8' : LEGACY_ENCODING;
}

/** The text in pieces, so that a large file never has to be one string. */
export async function* decodePieces(bytes: Buffer, encoding: string): AsyncIterable<string> {
  const pieceBytes = 1 << 20;
  let decoder: { write(piece: Buffer): string; end(): string | undefined } = new StringDecoder('utf8');
  if (!/^utf-?8$/i.test(encoding)) {
    const { default: iconv } = await import('iconv-lite');
    if (!iconv.encodingExists(encoding))
      throw new Refusal(`${String(encoding)} is not an encoding that Plexlab knows.`);
    decoder = iconv.getDecoder(encoding);
  }
  for (let offset = 0; offset < bytes.length; offset += pieceBytes) {
    const text = decoder.write(bytes.subarray(offset, offset + pieceBytes));
    yield offset === 0 ? text.replace(/^\ufeff/, '') : text;
  }
  yield decoder.end() ?? '';
}
