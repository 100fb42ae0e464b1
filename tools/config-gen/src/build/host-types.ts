// Node's types, for tinsel.d.ts. An import of them would be an error in a project that has none, so
// each is looked up through the type of `process.getBuiltinModule`. Where that is missing they are
// left untyped, so that a program which uses their members still compiles.

/** A name that one of the host's modules exports. */
export interface HostName {
  readonly specifier: string;
  readonly name: string;
}

/** Globals that only Node's types declare. */
export const HOST_GLOBALS: ReadonlyMap<string, HostName> = new Map([
  ["Buffer", { specifier: "node:buffer", name: "Buffer" }],
]);

const LOOKUP = `declare const $builtin: typeof globalThis extends { process: { getBuiltinModule: infer Get } }
  ? Get
  : <Id>(id: Id) => unknown;
`;

/** Where a module's values show a type `T` that is no plain class. */
const SHAPES: ReadonlyMap<string, string> = new Map([
  ["AgentOptions", "Agent: new (options?: infer T) => unknown"],
  ["Buffer", "Buffer: { isBuffer(value: unknown): value is infer T }"],
]);

/** The host's types that one file of declarations refers to. */
export class HostTypes {
  readonly #declarations = new Map<string, string>();

  /** The name that a type goes by. Asking for it is what brings it in. */
  nameOf({ specifier, name }: HostName): string {
    const alias = `$${specifier.replace(/\W/g, "_")}_${name}`;
    const shape = SHAPES.get(name) ?? `${name}: { prototype: infer T }`;
    const module = `ReturnType<typeof $builtin<"${specifier}">>`;
    this.#declarations.set(
      alias,
      `/** \`${name}\` of \`${specifier}\`, where the project has Node's types. */\n` +
        `type ${alias} = ${module} extends { ${shape} } ? T : any;\n`,
    );
    return alias;
  }

  /** The declarations of all that were asked for. */
  text(): string {
    return this.#declarations.size > 0 ? LOOKUP + [...this.#declarations.values()].join("") : "";
  }
}
