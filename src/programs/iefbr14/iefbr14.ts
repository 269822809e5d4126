import type { Work } from '../../kernel/work.ts';
import type { Program, Step } from '../../zos/step/program.ts';

/** Returns at once. Jobs run it for the allocations and dispositions of its DD statements. */
export const iefbr14: Program = {
  names: ['IEFBR14'],
  *run(step: Step): Work<number> {
    yield* step.compute(1);
    return 0;
  },
};
