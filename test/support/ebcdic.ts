/** Letters, digits and a few signs, placed from the layout of EBCDIC and not from the product's tables. */
const RUNS: [characters: string, first: number][] = [
  ['abcdefghi', 0x81],
  ['jklmnopqr', 0x91],
  ['stuvwxyz', 0xa2],
  ['ABCDEFGHI', 0xc1],
  ['JKLMNOPQR', 0xd1],
  ['STUVWXYZ', 0xe2],
  ['0123456789', 0xf0],
  [' ', 0x40],
  ['*', 0x5c],
  ['/', 0x61],
  ['=', 0x7e],
  ['É', 0x71],
  ['\x85', 0x15],
  ['\n', 0x25],
];

export function toEbcdic(text: string) {
  return Buffer.from(
    [...text].map((character) => {
      const [characters, first] = RUNS.find(([run]) => run.includes(character))!;
      return first + characters.indexOf(character);
    }),
  );
}
