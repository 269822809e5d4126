import { inField, JCL, JclFault } from './messages.ts';
import type { Parameter } from './parameters.ts';

/** Every keyword that z/OS allows on a statement is in exactly one of these three. */
export interface KeywordTable<Draft> {
  readonly honoured: Readonly<Record<string, (parameter: Parameter, draft: Draft) => void>>;
  /** Cannot change a result in the lab. */
  readonly accepted: readonly string[];
  /** Would change a result, and is not simulated. */
  readonly refused: readonly string[];
}

/** Runs one check. A fault is noted at the parameter, and the rest of the statement is still read. */
export type Attempt = (parameter: Parameter, check: () => void) => void;

const SYNONYMS: Readonly<Record<string, string>> = { DSN: 'DSNAME', VOL: 'VOLUME' };

export function keywordOf({ keyword }: Parameter): string | undefined {
  return keyword && Object.hasOwn(SYNONYMS, keyword) ? SYNONYMS[keyword] : keyword;
}

/** Splits off the positional parameters, which must come first. */
export function splitPositionals(parameters: readonly Parameter[]): [positional: Parameter[], keyword: Parameter[]] {
  const first = parameters.findIndex((parameter) => parameter.keyword);
  const cut = first < 0 ? parameters.length : first;
  const stray = parameters.slice(cut).find((parameter) => !parameter.keyword);
  if (stray) throw new JclFault(JCL.positionalAfterKeyword, stray.offset);
  return [parameters.slice(0, cut), parameters.slice(cut)];
}

export function applyKeywords<Draft>(
  operation: string,
  parameters: readonly Parameter[],
  table: KeywordTable<Draft>,
  draft: Draft,
  attempt: Attempt,
): void {
  const seen = new Set<string>();
  for (const parameter of parameters) {
    attempt(parameter, () => {
      const keyword = keywordOf(parameter);
      if (!keyword) throw new JclFault(JCL.unidentifiedPositional(inField(operation)));
      const apply = Object.hasOwn(table.honoured, keyword) ? table.honoured[keyword] : undefined;
      if (table.refused.includes(keyword)) throw new JclFault(JCL.notSimulated(`KEYWORD ${keyword}`));
      if (!apply && !table.accepted.includes(keyword)) throw new JclFault(JCL.unidentifiedKeyword(keyword));
      if (seen.has(keyword)) throw new JclFault(JCL.exclusiveKeywords(keyword, keyword, operation));
      seen.add(keyword);
      // A keyword with no value is nullified.
      if (parameter.raw !== '') apply?.(parameter, draft);
    });
  }
}
