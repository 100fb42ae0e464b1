import type { KernelModule, Signature } from "./module.ts";

/** Base64 without its padding, as `lazyKernel` in `@tinsel/core` takes it. */
export function pack(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("base64").replace(/=+$/, "");
}

function method(name: string, { params = {}, result }: Signature): string {
  const type = (value?: string): string => (value === "i64" ? "bigint" : value ? "number" : "void");
  const list = Object.entries(params).map(([param, value]) => `${param}: ${type(value)}`);
  return `  ${name}(${list.join(", ")}): ${type(result)};`;
}

/** The TypeScript module that carries a kernel, with its type and its constants. */
export function embed(source: string, kernel: KernelModule, binary: Uint8Array): string {
  return [
    `// Generated from ${source}. Do not edit.`,
    'import { type Kernel, lazyKernel } from "@tinsel/core";',
    "export interface Functions {",
    ...Object.entries(kernel.exported).map(([name, signature]) => method(name, signature)),
    "}",
    ...Object.entries(kernel.constants).map(([name, value]) => `export const ${name} = ${value};`),
    "export const kernel: () => Kernel<Functions> | undefined =",
    `  /* @__PURE__ */ lazyKernel(${JSON.stringify(pack(binary))});`,
    "",
  ].join("\n");
}
