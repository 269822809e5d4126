import { CodePage, ebcdic } from '../kernel/code-page.ts';
import { Refusal } from '../kernel/refusal.ts';
import { chooseEncoding, decodePieces, EBCDIC_LINE_ENDS, LEGACY_ENCODING } from './encoding.ts';
import { aboutFile, readHostFile } from './host-file.ts';

const MAX_LINE_CHARACTERS = 1 << 20;
const DOS_END_OF_FILE = 0x1a;

export interface TextOptions {
  readonly codePage: CodePage;
  readonly encoding?: string | undefined;
  /** Hears of a guess that could be wrong. */
  readonly warn?: (text: string) => void;
}

/**
 * Hands over a file's lines, however it was saved: any encoding, any line ends, with or without a last one, and with
 * or without the end-of-file mark of DOS. `recordLength` splits an EBCDIC file that has no line ends at all.
 */
export async function forEachLine(
  bytes: Buffer,
  options: TextOptions & { readonly recordLength?: number },
  visit: (line: string, number: number) => void,
): Promise<void> {
  const encoding = chooseEncoding(bytes, options.encoding, options.codePage);
  // Every legacy encoding looks like this one.
  if (encoding === LEGACY_ENCODING && !options.encoding)
    options.warn?.('read as Windows-1252; --encoding names another');
  let number = 0;
  const emit = (line: string): void => {
    number++;
    if (line.includes('\ufffd')) {
      throw new Refusal(
        `line ${number}: it has bytes that are not valid ${describeEncoding(encoding)}. Save it as UTF-8; put and submit also take --encoding.`,
      );
    }
    // Joining files leaves their byte-order marks in the middle.
    visit(line.startsWith('\ufeff') ? line.slice(1) : line, number);
  };
  if (encoding instanceof CodePage) return ebcdicLines(bytes, encoding, options.recordLength, emit);

  let unfinished = '';
  for await (const piece of decodePieces(bytes, encoding)) {
    // A last CR waits, in case its LF is in the next piece.
    const lines = (unfinished + piece).split(/\r{0,2}\n|\r(?!\r?$)/);
    unfinished = lines.pop()!;
    lines.forEach(emit);
    if (unfinished.length > MAX_LINE_CHARACTERS)
      throw new Refusal(`line ${number + 1}: it is over a million characters long.`);
  }
  while (unfinished.endsWith(String.fromCharCode(DOS_END_OF_FILE))) unfinished = unfinished.slice(0, -1);
  if (unfinished !== '') unfinished.replace(/\r$/, '').split('\r').forEach(emit);
}

function describeEncoding(encoding: string | CodePage): string {
  return typeof encoding === 'string' ? encoding.toUpperCase().replace('UTF8', 'UTF-8') : `code page ${encoding.name}`;
}

function ebcdicLines(
  bytes: Buffer,
  codePage: CodePage,
  recordLength: number | undefined,
  emit: (line: string) => void,
): void {
  const body = bytes.at(-1) === DOS_END_OF_FILE ? bytes.subarray(0, -1) : bytes;
  if (EBCDIC_LINE_ENDS.some((byte) => body.includes(byte))) {
    // Packed and binary fields hold those bytes too, and cutting there would wreck the records.
    if (body.includes(0)) throw new Refusal('it looks like EBCDIC records with binary fields. Put it with --binary.');
    for (let start = 0, end = 0; start < body.length; start = ++end) {
      while (end < body.length && !EBCDIC_LINE_ENDS.includes(body[end]!)) end++;
      emit(codePage.decode(body.subarray(start, end)).replace(/\r$/, ''));
    }
    return;
  }
  const length = recordLength || body.length;
  if (body.length > length && body.length % length !== 0) {
    throw new Refusal(
      `it looks like EBCDIC, but has no line ends, and its ${body.length} bytes are not whole records of ${length}.`,
    );
  }
  for (let start = 0; start < body.length; start += length) emit(codePage.decode(body.subarray(start, start + length)));
}

/** For the small files that steer Plexlab itself: scripts, themes and keymaps. */
export async function readTextFile(path: string): Promise<string[]> {
  const bytes = await readHostFile(path, 8);
  const lines: string[] = [];
  await aboutFile(path, () => forEachLine(bytes, { codePage: ebcdic }, (line) => lines.push(line)));
  return lines;
}
