import type * as flags from "@tinsel/config";

type Flags = typeof flags;
type OptionName = Exclude<
  keyof Flags,
  "MBEDTLS_SSL_CIPHERSUITES" | `MBEDTLS_PSA_BUILTIN_${string}`
>;

/** The default export of a `tinsel.config.ts`. */
export interface TinselConfig {
  /** What to start from: `"stock"`, or the path of another option file. By default, nothing. */
  readonly extends?: string;
  /** `true` or a number defines an option, and `false` removes it. */
  readonly options?: { readonly [Name in OptionName]?: Flags[Name] | false } & {
    readonly [accelerated: `MBEDTLS_PSA_ACCEL_${string}`]: boolean;
  };
  /** The suites to offer, best first, by IANA name or by id. */
  readonly ciphersuites?: readonly (string | number)[];
}

/** Gives a `tinsel.config.ts` its type. */
export function defineConfig(config: TinselConfig): TinselConfig {
  return config;
}
