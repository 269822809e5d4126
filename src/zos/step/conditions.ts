import type { Comparison, ReturnCodeTest, StepCondition } from '../jcl/job-definition.ts';
import type { StepOutcome } from '../jes2/job.ts';

const COMPARISONS: Readonly<Record<Comparison, (code: number, returnCode: number) => boolean>> = {
  GT: (code, returnCode) => code > returnCode,
  GE: (code, returnCode) => code >= returnCode,
  EQ: (code, returnCode) => code === returnCode,
  LT: (code, returnCode) => code < returnCode,
  LE: (code, returnCode) => code <= returnCode,
  NE: (code, returnCode) => code !== returnCode,
};

/** A step that was bypassed or abended has no return code, so no test of it is true. */
export function anyTestHolds(tests: readonly ReturnCodeTest[], earlier: readonly StepOutcome[]): boolean {
  return tests.some(({ code, comparison, step }) =>
    earlier.some(
      ({ result }, index) =>
        (step ?? index) === index && result.kind === 'code' && COMPARISONS[comparison](code, result.code),
    ),
  );
}

export type BypassReason = 'abend' | 'CONDITION CODES' | 'COND = ONLY';

export function bypassReason(condition: StepCondition, earlier: readonly StepOutcome[]): BypassReason | undefined {
  const hasAbended = earlier.some(({ result }) => result.kind === 'abend');
  if (hasAbended && !condition.afterAbend) return 'abend';
  if (!hasAbended && condition.afterAbend === 'ONLY') return 'COND = ONLY';
  return anyTestHolds(condition.tests, earlier) ? 'CONDITION CODES' : undefined;
}
