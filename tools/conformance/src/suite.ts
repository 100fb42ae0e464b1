import type { MaybePromise } from "@tinsel/core";
import type { Case } from "./case.ts";
import type { Definitions } from "./expression.ts";

/** Runs one case, and throws if it fails. */
export type TestFunction = (c: Case) => MaybePromise<unknown>;

/** Cases that are about something that exists only in C. */
export interface SkipRule {
  /** What that is, such as "passes a null pointer". `--skipped` prints it. */
  readonly reason: string;
  /** The test functions that it covers. */
  readonly functions: readonly string[];
  /** Narrows it to some of their cases. */
  readonly when?: (c: Case) => boolean;
}

/** An adapter: what a file under `suites/` exports as `suite`. */
export interface Suite {
  /** The test functions, under their names in the `.data` files. */
  readonly functions: Readonly<Record<string, TestFunction>>;
  readonly skip?: readonly SkipRule[];
  /** Names that only this suite defines, for arguments and for `depends_on`. */
  readonly constants?: Definitions;
}
