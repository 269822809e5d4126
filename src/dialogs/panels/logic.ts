import { isName, NAME_RULE } from '../../zos/names.ts';
import { DialogError } from '../message.ts';
import { type SourceLine, Tokens, unquote } from './syntax.ts';
import { type Pools, substitute } from './variables.ts';

/** A compiled )INIT or )PROC section. A failed VER sets `.CURSOR` and throws a `DialogError`. */
export type Logic = (pools: Pools) => void;
type Value = (pools: Pools) => string;

interface Statement {
  readonly indent: number;
  readonly tokens: Tokens;
}

export function compileLogic(lines: readonly SourceLine[]): Logic {
  const statements: Statement[] = [];
  for (const line of lines) {
    const tokens = new Tokens(line);
    const unfinished = statements.at(-1)?.tokens;
    if (unfinished && unfinished.openParentheses > 0) unfinished.append(tokens);
    else if (tokens.peek() !== undefined) statements.push({ indent: line.text.search(/\S/), tokens });
  }
  return compileBlock(statements, -1);
}

/** As in ISPF, IF and ELSE govern the statements that are indented further than they are. */
function compileBlock(statements: Statement[], outerIndent: number): Logic {
  const steps: Logic[] = [];
  while (statements[0] && statements[0].indent > outerIndent) {
    const { indent, tokens } = statements.shift()!;
    if (!tokens.take('IF')) {
      steps.push(compileStatement(tokens));
      continue;
    }
    const holds = compileCondition(tokens);
    const branch = (rest: Tokens): Logic => (rest.peek() ? compileStatement(rest) : compileBlock(statements, indent));
    const then = branch(tokens);
    const hasElse = statements[0]?.indent === indent && statements[0].tokens.take('ELSE');
    const otherwise = hasElse ? branch(statements.shift()!.tokens) : undefined;
    steps.push((pools) => (holds(pools) ? then(pools) : otherwise?.(pools)));
  }
  return (pools) => steps.forEach((step) => step(pools));
}

function compileStatement(tokens: Tokens): Logic {
  const first = tokens.next();
  let logic: Logic;
  if (first === 'VER') logic = compileVerification(tokens);
  else if (first === 'VGET' || first === 'VPUT') {
    const names = listOf(tokens, () => tokens.next());
    tokens.take('PROFILE');
    logic = (pools) => names.forEach((name) => (first === 'VGET' ? pools.load(name) : pools.save(name)));
  } else if (/^(&[A-Z@#$][A-Z0-9@#$]*|\.(CURSOR|HELP|ZVARS))$/.test(first)) {
    tokens.expect('=');
    const value = compileValue(tokens);
    logic = (pools) => pools.set(first.replace(/^&/, ''), value(pools));
  } else throw tokens.fault(`${first} does not begin a statement`);
  if (tokens.peek() !== undefined) throw tokens.fault(`${tokens.peek()!} follows the end of the statement`);
  return logic;
}

function compileCondition(tokens: Tokens): (pools: Pools) => boolean {
  tokens.expect('(');
  const left = compileValue(tokens);
  const operator = tokens.next();
  if (operator === '¬' || operator === '^') tokens.expect('=');
  else if (!['=', 'EQ', 'NE'].includes(operator)) throw tokens.fault(`${operator} is not =, EQ, ¬= or NE`);
  const choices = restOfList(tokens, () => compileValue(tokens));
  const wanted = operator === '=' || operator === 'EQ';
  return (pools) => choices.some((choice) => isSame(choice(pools), left(pools))) === wanted;
}

function compileValue(tokens: Tokens): Value {
  const token = tokens.next();
  if (token === 'TRUNC') return compileTruncation(tokens);
  if (token === 'TRANS') return compileTranslation(tokens);
  if (/^[(),=]$/.test(token)) throw tokens.fault(`a value is missing before ${token}`);
  if (token === '.TRAIL' || token === '.CURSOR') return (pools) => pools.get(token);
  return (pools) => substitute(unquote(token), pools);
}

/** TRUNC(value,length) or TRUNC(value,'character'). What is cut off goes to `.TRAIL`. */
function compileTruncation(tokens: Tokens): Value {
  const [source, limit, excess] = listOf(tokens, () => compileValue(tokens));
  if (!source || !limit || excess) throw tokens.fault('TRUNC takes a value and a length or character');
  return (pools) => {
    const [text, mark] = [source(pools), limit(pools)];
    const isLength = /^\d+$/.test(mark);
    const cut = isLength ? Number(mark) : (text + mark).indexOf(mark);
    pools.set('.TRAIL', text.slice(isLength ? cut : cut + 1));
    return text.slice(0, cut);
  };
}

/** TRANS(value from,to ... *,default), where a default of * leaves the value as it is. */
function compileTranslation(tokens: Tokens): Value {
  const [source, ...pairs] = listOf(tokens, () => compileValue(tokens));
  if (!source || pairs.length % 2 !== 0) throw tokens.fault('TRANS takes a value and then pairs of values');
  return (pools) => {
    const text = source(pools);
    const found = pairs.findIndex(
      (from, index) => index % 2 === 0 && (isSame(from(pools), text) || from(pools) === '*'),
    );
    const result = found < 0 ? '' : pairs[found + 1]!(pools);
    return result === '*' ? text : result;
  };
}

function compileVerification(tokens: Tokens): Logic {
  const [variable = '', ...rest] = listOf(tokens, () => unquote(tokens.next()));
  const isRequired = ['NB', 'NONBLANK'].includes(rest[0] ?? '');
  const [kind, ...operands] = rest.slice(isRequired ? 1 : 0);
  const checks: Readonly<Record<string, readonly [isValid: (text: string) => boolean, short: string, long: string]>> = {
    LIST: [(text) => operands.includes(text), 'Invalid value', `Enter one of ${operands.join(', ')}.`],
    NAME: [isName, 'Invalid name', `A name is ${NAME_RULE}.`],
    NUM: [(text) => /^\d+$/.test(text), 'Must be numeric', 'Enter digits only.'],
  };
  const check = kind !== undefined && Object.hasOwn(checks, kind) ? checks[kind] : undefined;
  if (!variable.startsWith('&') || (kind === undefined ? !isRequired : !check)) {
    throw tokens.fault('VER takes a variable and then NB, LIST, NAME or NUM');
  }
  return (pools) => {
    const text = pools.get(variable.slice(1)).trim();
    if (text === '' ? !isRequired : (check?.[0](text) ?? true)) return;
    pools.set('.CURSOR', variable.slice(1));
    if (text === '') throw new DialogError('Enter required field', 'The field at the cursor must be filled in.');
    throw new DialogError(check![1], check![2]);
  };
}

function listOf<Item>(tokens: Tokens, readItem: () => Item): Item[] {
  tokens.expect('(');
  return restOfList(tokens, readItem);
}

function restOfList<Item>(tokens: Tokens, readItem: () => Item): Item[] {
  const items: Item[] = [];
  while (!tokens.take(')')) if (!tokens.take(',')) items.push(readItem());
  return items;
}

function isSame(a: string, b: string): boolean {
  return a.trim() === b.trim();
}
