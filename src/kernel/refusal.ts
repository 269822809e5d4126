/** An error that the user caused and can mend. Its message is shown as it is, without a stack. */
export class Refusal extends Error {
  override readonly name: string = 'Refusal';
}

export function describeError(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
