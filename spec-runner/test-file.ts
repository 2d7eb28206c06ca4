import type { QueryRequest } from '../engine/index.ts';
import type { Result, Timing } from '../reports/index.ts';
import type { JudgeOptions } from './csv-spec/judge.ts';
import type { Data } from './data/dataset.ts';
import type { Requirements } from './requirements.ts';
import type { Session } from './session.ts';

export interface CaseOptions extends JudgeOptions {
  /** Replace the expectations that do not hold by the target's answers. */
  readonly record?: boolean;
  /** A cluster at a URL may be emptied and changed at will. */
  readonly disposable?: boolean;
  /** False takes a server at a URL to hold the data already, and sends it nothing that writes. */
  readonly load?: boolean;
  /** How many more times `diff` puts each query to two clusters, to time them. */
  readonly repeat?: number;
  /** Takes lines of progress. */
  readonly log?: (line: string) => void;
}

export type Outcome = Omit<Result, 'id' | 'name' | 'file'> & Partial<Pick<Timing, 'pairs'>>;

/** One test, of whatever format. */
export interface Case {
  readonly name: string;
  /** Goes into its id in place of the name. */
  readonly key?: string;
  readonly line?: number;
  /** Its query, if it has just one. */
  readonly request?: QueryRequest;
  readonly requirements?: Requirements;
  /** Checks a target against the test's expectations. */
  run(session: Session, options: CaseOptions): Promise<Outcome>;
  /** Checks two targets against each other, with an outcome for each query of the test. */
  diff(primary: Session, shadow: Session, options: CaseOptions): Promise<Outcome[]>;
}

export interface TestFile {
  readonly cases: readonly Case[];
  /** Writes back what its cases have recorded. */
  save?(): void;
}

/** `data` reads the file's data when it is first called. */
export type TestFileReader = (file: string, text: string, data: () => Data) => TestFile | Promise<TestFile>;

/** A test whose outcome is known before it runs. */
export function settledCase(name: string, line: number | undefined, outcome: Outcome): Case {
  return { name, line, run: async () => outcome, diff: async () => [outcome] };
}

export function failed(message: string, line?: number): Outcome {
  return { verdict: 'mismatch', differences: [{ kind: 'error', message }], ...(line !== undefined && { line }) };
}
