import { Func, type ValueType } from "./func.ts";
import { type Expr, type Operand, op } from "./instructions.ts";

const PAGE = 65536;

export interface Signature {
  /** The parameters by name, in order. The names go into the generated type. */
  readonly params?: Readonly<Record<string, ValueType>>;
  readonly result?: ValueType;
  readonly exported?: boolean;
}

/** Gives the expression that calls a function. */
export type Callable = (...operands: Operand[]) => Expr;

/** A kernel under construction. A file `kernels/NAME.kernel.ts` has one as its default export. */
export class KernelModule {
  /** Numbers that the generated file exports beside the kernel: addresses and sizes. */
  readonly constants: Record<string, number> = {};
  readonly exported: Record<string, Signature> = {};
  readonly #fields: string[] = [];
  #end = 0;

  /** Sets aside zeroed memory, aligned to 16 bytes. With a name, its address is exported. */
  reserve(size: number, name?: string): number {
    const address = this.#end;
    this.#end += Math.ceil(size / 16) * 16;
    if (name) this.constants[name] = address;
    return address;
  }

  /** Sets aside memory with these initial contents. */
  data(contents: ArrayBufferView, name?: string): number {
    const bytes = new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
    const address = this.reserve(bytes.length, name);
    const escaped = Array.from(bytes, (byte) => `\\${byte.toString(16).padStart(2, "0")}`);
    this.#fields.push(`(data (i32.const ${address}) "${escaped.join("")}")`);
    return address;
  }

  func(name: string, signature: Signature, body: (f: Func, ...params: Expr[]) => void): Callable {
    const f = new Func(Object.values(signature.params ?? {}));
    body(f, ...f.params);
    if (signature.exported) this.exported[name] = signature;
    const exported = signature.exported ? `(export "${name}")` : "";
    this.#fields.push(`(func $${name} ${exported} ${f.text(signature.result)})`);
    return (...operands) => op(`call $${name}`, ...operands);
  }

  text(): string {
    const pages = Math.max(1, Math.ceil(this.#end / PAGE));
    return `(module (memory (export "memory") ${pages} ${pages})\n${this.#fields.join("\n")})`;
  }
}
