import * as v from 'valibot';
import { describeError, Refusal } from '../kernel/refusal.ts';
import { readTextFile } from './lines.ts';

export async function readJsonFile<Schema extends v.GenericSchema>(
  path: string,
  schema: Schema,
): Promise<v.InferOutput<Schema>> {
  const text = (await readTextFile(path)).join('\n');
  const result = v.safeParse(schema, parseJson(path, text));
  if (result.success) return result.output;
  const [issue] = result.issues;
  const key = issue.path?.at(-1)?.key;
  const line = typeof key === 'string' ? lineAt(text, text.indexOf(JSON.stringify(key))) : '';
  throw new Refusal(`${path}${line}: ${v.getDotPath(issue) ?? 'the file'} ${issue.message}.`);
}

function parseJson(path: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(describeError(error))?.[1];
    throw new Refusal(
      `${path}${lineAt(text, Number(position ?? -1))}: it is not valid JSON (${describeError(error).replace(/\s+/g, ' ')}).`,
    );
  }
}

function lineAt(text: string, offset: number): string {
  return offset < 0 ? '' : `, line ${text.slice(0, offset).split('\n').length}`;
}
