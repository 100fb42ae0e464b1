/**
 * A C expression over options and capabilities, in which a name stands for 1 if it is defined and
 * for 0 if not: `"MBEDTLS_AES_C || MBEDTLS_DES_C"`.
 */
export type Condition = string;

/** What the catalogue knows about one option. */
export interface Option {
  /** What it means, in a sentence or two. */
  readonly about: string;
  /** Whether Mbed TLS's stock files define it. */
  readonly stock?: true;
  /**
   * What its value is. Without a kind it is a switch, on whenever it is defined. A `toggle` is off
   * when defined as 0. The value of a `text` option never reaches a build.
   */
  readonly kind?: "number" | "toggle" | "suites" | "text";
  /** The value of a number or a toggle that is not defined. */
  readonly default?: number | Condition;
  /** A number's least and greatest values. By default 0 and 2³² − 1. */
  readonly range?: readonly [min: number, max?: number | Condition];
  /** Names from C that may stand in its value. */
  readonly symbols?: Readonly<Record<string, number>>;
  /** The range holds only while this does: otherwise nothing uses the number. */
  readonly checkedWith?: Condition;
  /** What must hold when it is defined, each with an optional reason. */
  readonly needs?: readonly (Condition | readonly [Condition, reason: string])[];
  /** Options that must not be defined with it. */
  readonly excludes?: readonly string[];
  /** Options that it defines. */
  readonly implies?: readonly string[];
  /** It is defined whenever this holds. */
  readonly impliedBy?: Condition;
  /** It is dropped, without an error, unless this holds. */
  readonly onlyWith?: Condition;
  /** `MBEDTLS_DEPRECATED_REMOVED` refuses it, unless its value is 0. */
  readonly deprecated?: true;
  /** Flags that a build sets for it, where Tinsel draws fewer distinctions than C. */
  readonly actsAs?: readonly string[];
  /** How Tinsel meets it without any code that reads the flag. */
  readonly byDesign?: string;
  /** Why it means nothing outside C. */
  readonly onlyC?: string;
  /** For a `PSA_WANT_` option, how it relates to the modules. */
  readonly mechanism?: Mechanism;
}

/** A PSA algorithm, key type, curve or group. */
export interface Mechanism {
  /** Without `MBEDTLS_PSA_CRYPTO_CONFIG`, PSA offers it when this holds. */
  readonly offeredWith?: Condition;
  /** With `MBEDTLS_PSA_CRYPTO_CONFIG`, PSA offers it even unasked when `offeredWith` holds. */
  readonly alwaysOffered?: true;
  /** The modules that it is built from, unless a driver accelerates it. */
  readonly modules?: readonly string[];
  /** Its modules stay off unless this is wanted too. */
  readonly uselessWithout?: string;
  /** A driver replaces the modules only if it also accelerates whichever of these are wanted. */
  readonly partners?: readonly string[];
  /** The flags that demand a driver when its modules are left out. */
  readonly driver?: readonly string[];
}

/** Options by name. */
export type Options = Readonly<Record<string, Option>>;
