// One source file's declarations: what it declares, imports and exports.
import { readFileSync } from "node:fs";
import { isolatedDeclarationSync } from "rolldown/experimental";

import { sourceOf } from "./library.ts";
import { declarationsIn, type Node, nameOf, parse } from "./syntax.ts";

/** A name in another module. */
interface Link {
  readonly specifier: string;
  readonly name: string;
}

/** A statement that declares something, without its `export`. */
export interface Statement {
  readonly node: Node;
  /** The TSDoc before it. */
  readonly comment: string;
}

/** A name that a module declares, perhaps in several statements. */
export interface Declared {
  readonly module: DeclaredModule;
  readonly name: string;
  readonly statements: Statement[];
}

/** The declarations of one file. */
export class DeclaredModule {
  readonly file: string;
  readonly text: string;
  readonly #modules: Map<string, DeclaredModule>;
  readonly #locals = new Map<string, Declared | Link>();
  readonly #exports = new Map<string, string | Link>();
  readonly #opened = new Map<string, DeclaredModule | undefined>();
  readonly #stars: string[] = [];

  /** The module of a file, from `modules` if it has been read before. */
  static of(file: string, modules: Map<string, DeclaredModule>): DeclaredModule {
    return modules.get(file) ?? new DeclaredModule(file, modules);
  }

  private constructor(file: string, modules: Map<string, DeclaredModule>) {
    modules.set(file, this);
    this.file = file;
    this.#modules = modules;
    this.text = isolatedDeclarationSync(file, readFileSync(file, "utf8"), {
      stripInternal: true,
    }).code;
    let end = 0;
    for (const node of parse(this.text, "module.d.ts").body) {
      this.#add(
        node,
        /\/\*\*(?:(?!\*\/).)*\*\/\s*$/s.exec(this.text.slice(end, node.start))?.[0] ?? "",
      );
      end = node.end;
    }
  }

  #add(node: Node, comment: string): void {
    if (node.type === "ExportAllDeclaration") this.#stars.push(node.source.value);
    if (node.type === "ImportDeclaration") {
      for (const each of node.specifiers) {
        const whole = each.type === "ImportNamespaceSpecifier" ? "*" : "default";
        const name = each.type === "ImportSpecifier" ? nameOf(each.imported) : whole;
        this.#locals.set(each.local.name, { specifier: node.source.value, name });
      }
    }
    const exported = node.type === "ExportNamedDeclaration" ? node : undefined;
    for (const each of exported?.specifiers ?? []) {
      const name = nameOf(each.local);
      this.#exports.set(
        nameOf(each.exported),
        exported?.source ? { specifier: exported.source.value, name } : name,
      );
    }
    for (const [name, declaration] of declarationsIn(node)) {
      const earlier = this.#locals.get(name);
      const statements = earlier && "statements" in earlier ? earlier.statements : [];
      this.#locals.set(name, {
        module: this,
        name,
        statements: [...statements, { node: declaration, comment }],
      });
      if (exported) this.#exports.set(name, name);
    }
  }

  #open(specifier: string): DeclaredModule | undefined {
    if (!this.#opened.has(specifier)) {
      const file = sourceOf(specifier, this.file);
      this.#opened.set(specifier, file ? DeclaredModule.of(file, this.#modules) : undefined);
    }
    return this.#opened.get(specifier);
  }

  #follow(link: Link): Declared | Link | undefined {
    const module = this.#open(link.specifier);
    return module ? module.exported(link.name) : link;
  }

  /** What a name means inside the module. A link is left only if it leads out of Tinsel. */
  local(name: string): Declared | Link | undefined {
    const found = this.#locals.get(name);
    return found && "specifier" in found ? this.#follow(found) : found;
  }

  /** The module that a name stands for, if it comes from `import * as`. */
  namespace(name: string): DeclaredModule | undefined {
    const found = this.#locals.get(name);
    return found && "specifier" in found && found.name === "*"
      ? this.#open(found.specifier)
      : undefined;
  }

  /** What the module exports under a name. */
  exported(name: string): Declared | Link | undefined {
    const found = this.#exports.get(name);
    if (found !== undefined)
      return typeof found === "string" ? this.local(found) : this.#follow(found);
    for (const star of this.#stars) {
      const behind = this.#open(star)?.exported(name);
      if (behind) return behind;
    }
    return undefined;
  }

  /** All the names that it exports, of types and of values. */
  exportNames(): string[] {
    return [
      ...this.#exports.keys(),
      ...this.#stars.flatMap((star) => this.#open(star)?.exportNames() ?? []),
    ];
  }
}
