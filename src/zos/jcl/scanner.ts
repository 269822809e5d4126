/*
 * A JCL card, by column:
 *
 *   1-2 //    3- name    operation    parameters    comments    (up to 71)    72 continues a comment    73-80 ignored
 *
 * Parameters that end in a comma go on in columns 4 to 16 of the next card; a quoted string that reaches column 71
 * goes on in column 16.
 */
import { JCL, type JclMessage } from './messages.ts';

export const CARD_LENGTH = 80;
const LAST_COLUMN = 71;
const CONTINUATION_COLUMN = 16;
const MAX_CONTINUATIONS = 1000;
const GENERATED_SYSIN = '//SYSIN     DD *               GENERATED STATEMENT';
const JES2_STATEMENT = /^\/\*(\$|(JOBPARM|MESSAGE|NETACCT|NOTIFY|OUTPUT|PRIORITY|ROUTE|SETUP|SIGNO(FF|N)|XEQ|XMIT)\b)/;
const WITHOUT_PARAMETERS = new Set(['ELSE', 'ENDIF', 'PEND']);

export interface Card {
  /** Its line in the file or member that it came from. */
  readonly line: number;
  readonly text: string;
}

export interface Statement {
  readonly kind: 'statement';
  readonly name: string;
  readonly operation: string;
  /** The parameter field: one piece for each card that has a part of it. */
  readonly pieces: Card[];
  /** Every card of the statement, comments between its continuations included. */
  readonly cards: Card[];
  /** Stands before data that no DD statement announced. */
  readonly generated?: boolean;
  data?: Card[];
  fault?: JclMessage;
}

export function parameterField(pieces: readonly Card[]): string {
  return pieces.map(({ text }) => text).join('');
}

export type Item = Statement | { readonly kind: 'comment' | 'control' | 'null'; readonly cards: readonly Card[] };

/** Groups cards into statements, with their in-stream data. It reads any input to its end and never throws. */
export function scanCards(cards: readonly Card[]): Iterable<Item> {
  return new Scanner(cards).scan();
}

class Scanner {
  readonly #cards: readonly Card[];
  #next = 0;

  constructor(cards: readonly Card[]) {
    this.#cards = cards;
  }

  *scan(): Iterable<Item> {
    for (let card = this.#peek(); card; card = this.#peek()) {
      const { text } = card;
      if (!text.startsWith('//') && !text.startsWith('/*')) {
        yield this.#strayData(card);
        continue;
      }
      this.#next++;
      if (text.startsWith('//*')) yield { kind: 'comment', cards: [card] };
      else if (JES2_STATEMENT.test(text)) yield { kind: 'control', cards: [card] };
      else if (isNullStatement(card)) yield { kind: 'null', cards: [card] };
      else if (text.startsWith('//')) yield this.#statement(card);
    }
  }

  #peek(): Card | undefined {
    return this.#cards[this.#next];
  }

  #strayData({ line }: Card): Statement {
    const [pieces, cards] = [[{ line, text: '*' }], [{ line, text: GENERATED_SYSIN }]];
    const data = this.#data('/*', true);
    return { kind: 'statement', name: 'SYSIN', operation: 'DD', pieces, cards, generated: true, data };
  }

  #statement(first: Card): Statement {
    const [head, name, operation] = /^\/\/([^ ]*) *([^ ]*) */.exec(field(first))!;
    const statement: Statement = { kind: 'statement', name: name!, operation: operation!, pieces: [], cards: [first] };
    if (operation === 'IF') this.#condition(statement, head.length);
    else if (!WITHOUT_PARAMETERS.has(operation!)) this.#parameters(statement, head.length);
    while (!statement.fault && continuesComment(statement.cards.at(-1)!)) this.#continuation(statement, LAST_COLUMN);
    if (operation === 'DD') this.#inStreamData(statement);
    return statement;
  }

  #parameters(statement: Statement, firstOffset: number): void {
    let card: Card | undefined = statement.cards[0];
    let start = firstOffset;
    let quoted = false;
    while (card) {
      const text = field(card);
      let end = start;
      for (; end < LAST_COLUMN && (quoted || text[end] !== ' '); end++) if (text[end] === "'") quoted = !quoted;
      statement.pieces.push({ line: card.line, text: text.slice(start, end) });
      if (!quoted && (end === start || text[end - 1] !== ',')) return;
      card = this.#continuation(statement, quoted ? LAST_COLUMN : CONTINUATION_COLUMN);
      if (!card) return;
      start = quoted ? CONTINUATION_COLUMN - 1 : firstColumnAfterSlashes(card) - 1;
      if (firstColumnAfterSlashes(card) - 1 < start) {
        statement.fault = JCL.noContinuation;
        return;
      }
    }
  }

  /** A relational expression holds blanks, and goes on until THEN. */
  #condition(statement: Statement, firstOffset: number): void {
    let card: Card | undefined = statement.cards[0];
    for (let start = firstOffset; card; start = 2) {
      const text = field(card).slice(start);
      const then = /(^|[ )])THEN( |$)/.exec(text);
      statement.pieces.push({ line: card.line, text: then ? text.slice(0, then.index + then[1]!.length) : text });
      card = then ? undefined : this.#continuation(statement, CONTINUATION_COLUMN);
    }
  }

  /** Takes the next card of the statement, which must begin by `latestColumn`, or notes that there is none. */
  #continuation(statement: Statement, latestColumn: number): Card | undefined {
    while (this.#peek()?.text.startsWith('//*')) statement.cards.push(this.#cards[this.#next++]!);
    const card = this.#peek();
    if (statement.pieces.length >= MAX_CONTINUATIONS) {
      statement.fault = JCL.overLimit(MAX_CONTINUATIONS, 'LINES OF PARAMETERS IN A STATEMENT');
      return undefined;
    }
    if (card?.text.startsWith('// ') && !isNullStatement(card)) {
      statement.cards.push(card);
      this.#next++;
      if (firstColumnAfterSlashes(card) <= latestColumn) return card;
    }
    statement.fault = JCL.noContinuation;
    return undefined;
  }

  #inStreamData(statement: Statement): void {
    const parameters = parameterField(statement.pieces);
    const kind = /^(\*|DATA)(,|$)/.exec(parameters)?.[1];
    if (!kind) return;
    const [, quoted, plain] = /,DLM=(?:'((?:[^']|'')+)'|([^,']+))/.exec(parameters) ?? [];
    const delimiter = quoted?.replaceAll("''", "'").replaceAll('&&', '&') ?? plain ?? '/*';
    statement.data = this.#data(delimiter, kind === '*');
  }

  #data(delimiter: string, endsAtStatement: boolean): Card[] {
    const data: Card[] = [];
    for (let card = this.#peek(); card; card = this.#peek()) {
      if (delimiter === '/*' && JES2_STATEMENT.test(card.text)) break;
      if (card.text.startsWith(delimiter)) {
        this.#next++;
        break;
      }
      if (endsAtStatement && card.text.startsWith('//')) break;
      data.push(this.#cards[this.#next++]!);
    }
    return data;
  }
}

function field(card: Card): string {
  return card.text.slice(0, LAST_COLUMN).padEnd(LAST_COLUMN);
}

function isNullStatement(card: Card): boolean {
  return /^\/\/ *$/.test(field(card));
}

function continuesComment(card: Card): boolean {
  return (card.text[LAST_COLUMN] ?? ' ') !== ' ';
}

function firstColumnAfterSlashes(card: Card): number {
  return field(card).slice(2).search(/[^ ]/) + 3;
}
