/** Something wrong or doubtful in the user's input. */
export interface Problem {
  /** Where it is: `roads.csv, row 12, column "width"`, or a study key. */
  place: string;
  /** What is wrong, as a sentence. */
  cause: string;
  /** What to do about it, as a sentence. */
  cure: string;
}

/** A problem as one line of text. */
export function describeProblem({ place, cause, cure }: Problem): string {
  return `${place}: ${cause} ${cure}`.trimEnd();
}

/** Input that cannot be used. The command prints each problem and exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super(problems.map(describeProblem).join('\n'));
    this.problems = problems;
  }
}

/** An error with a single problem. */
export function inputError(place: string, cause: string, cure: string): InputError {
  return new InputError([{ place, cause, cure }]);
}

type Outcomes<Steps extends (() => unknown)[]> = { [K in keyof Steps]: Awaited<ReturnType<Steps[K]>> };

/**
 * Runs every step even when one meets bad input, so that the user sees all problems at once.
 * Returns the results in order, or throws one error with the problems of every step.
 */
export async function gatherProblems<Steps extends (() => unknown)[]>(...steps: Steps): Promise<Outcomes<Steps>> {
  const results: unknown[] = [];
  const problems = new Map<string, Problem>();
  for (const step of steps) {
    try {
      results.push(await step());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems) problems.set(describeProblem(problem), problem);
    }
  }
  if (problems.size > 0) throw new InputError([...problems.values()]);
  return results as Outcomes<Steps>;
}
