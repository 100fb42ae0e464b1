import { type Expr, type Operand, op, operand } from "./instructions.ts";

export type ValueType = "i32" | "i64" | "v128";

/** The body of one function, written statement by statement. A variable is its own `local.get`. */
export class Func {
  readonly params: readonly Expr[];
  readonly #variables = new Map<Expr, { index: number; type: ValueType }>();
  readonly #statements: string[] = [];
  #loops = 0;

  constructor(params: readonly ValueType[]) {
    this.params = params.map((type) => this.local(type));
  }

  /** Declares a variable, and assigns it here if given a value. */
  local(type: ValueType, value?: Operand): Expr {
    const index = this.#variables.size;
    const variable = `(local.get ${index})`;
    this.#variables.set(variable, { index, type });
    if (value !== undefined) this.set(variable, value);
    return variable;
  }

  set(variable: Expr, value: Operand): void {
    const found = this.#variables.get(variable);
    if (!found) throw new Error(`${variable} is not a variable.`);
    this.emit(op(`local.set ${found.index}`, operand(found.type, value)));
  }

  /** Appends statements: stores, calls, or last of all the function's result. */
  emit(...statements: Expr[]): void {
    this.#statements.push(...statements);
  }

  if(condition: Expr, then: () => void, otherwise?: () => void): void {
    this.emit(`(if ${condition} (then`);
    then();
    if (otherwise) {
      this.emit(") (else");
      otherwise();
    }
    this.emit("))");
  }

  /** Runs `body` once, then again while `condition` holds. */
  doWhile(body: () => void, condition: Expr): void {
    const label = `$loop${this.#loops++}`;
    this.emit(`(loop ${label}`);
    body();
    this.emit(`(br_if ${label} ${condition}))`);
  }

  while(condition: Expr, body: () => void): void {
    this.if(condition, () => this.doWhile(body, condition));
  }

  /** Runs `body` with an `i32` counter that goes from `start` up to, not including, `end`. */
  for(start: Operand, end: Operand, step: number, body: (counter: Expr) => void): void {
    const counter = this.local("i32", start);
    this.while(op("i32.lt_s", counter, end), () => {
      body(counter);
      this.set(counter, op("i32.add", counter, step));
    });
  }

  /** The function's text, from its parameters on. */
  text(result?: ValueType): string {
    const types = [...this.#variables.values()].map(({ type }) => type);
    return [
      `(param ${types.slice(0, this.params.length).join(" ")})`,
      `(result ${result ?? ""})`,
      `(local ${types.slice(this.params.length).join(" ")})`,
      ...this.#statements,
    ].join("\n");
  }
}
