import type { ReturnCodeTest, StepCondition, StepDefinition } from './job-definition.ts';
import { inField, JCL, JclFault } from './messages.ts';
import { itemsOf, type Parameter } from './parameters.ts';
import { choiceValue, numberValue, positionals, singleValue } from './values.ts';

const WHERE = inField('COND');
const MAX_TESTS = 8;
const MAX_RETURN_CODE = 4095;

/** COND on EXEC, or on JOB when there are no `earlierSteps`: it then takes no step names, EVEN or ONLY. */
export function parseCond(parameter: Parameter, earlierSteps?: readonly StepDefinition[]): StepCondition {
  const given = itemsOf(parameter);
  const isOneTest = /^\d/.test(given[0]!.text);
  const items = isOneTest ? [parameter] : given;
  if (items.length > MAX_TESTS) throw new JclFault(JCL.tooManyPositionals(WHERE));
  const words = items.filter((item) => !isOneTest && (item.list?.length ?? 1) === 1);
  if (words.length > (earlierSteps ? 1 : 0)) throw new JclFault(JCL.unidentifiedPositional(WHERE));
  return {
    tests: items.filter((item) => !words.includes(item)).map((item) => parseTest(item, earlierSteps)),
    afterAbend: words[0] && choiceValue(words[0], ['EVEN', 'ONLY'], WHERE),
  };
}

function parseTest(parameter: Parameter, earlierSteps: readonly StepDefinition[] | undefined): ReturnCodeTest {
  const [code, comparison, stepName] = positionals(parameter, earlierSteps ? 3 : 2, WHERE);
  if (!code || !comparison) throw new JclFault(JCL.positionalMissing(WHERE));
  const test = {
    code: numberValue(code, MAX_RETURN_CODE, WHERE),
    comparison: choiceValue(comparison, ['GT', 'GE', 'EQ', 'LT', 'LE', 'NE'], WHERE),
  };
  if (!stepName) return test;
  const step = earlierSteps!.findIndex(({ name }) => name === singleValue(stepName, WHERE));
  if (step < 0) throw new JclFault(JCL.invalidReferback(WHERE));
  return { ...test, step };
}
