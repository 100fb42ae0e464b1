// Rewrites a kernel's binary so that it folds each function entered, each branch taken and each address
// touched into a 64-bit digest. Everything new goes at the end of its section, so no index moves.
import { join, leb, Reader, sized } from "./binary.ts";
import { type Effect, readInstruction } from "./effects.ts";

const [TYPES, FUNCTIONS, MEMORY, GLOBALS, EXPORTS, DATA_COUNT, CODE, DATA] = [
  1, 3, 5, 6, 7, 12, 10, 11,
];
/** The sections that an instrumented kernel may have, in the format's order. */
const SECTIONS = [TYPES, FUNCTIONS, MEMORY, GLOBALS, EXPORTS, DATA_COUNT, CODE, DATA];
const HEADER_SIZE = 8;
const [FUNCTION_KIND, GLOBAL_KIND] = [0, 3];

const [I32, I64, V128] = [0x7f, 0x7e, 0x7b];
const [END, CALL, DROP, LOCAL_GET, I32_CONST, I64_CONST, I32_EQZ] = [
  0x0b, 0x10, 0x1a, 0x20, 0x41, 0x42, 0x45,
];
const [I64_ADD, I64_MUL, I64_XOR, I64_ROTL, I64_EXTEND] = [0x7c, 0x7e, 0x85, 0x89, 0xad];
const get = (global: number): number[] => [0x23, ...leb(global)];
const set = (global: number): number[] => [0x24, ...leb(global)];

// The globals: the digest, places to keep operands while the one below is noted, and then a flag for
// each path.
const [DIGEST, KEPT_I32, KEPT_LENGTH, KEPT_I64, KEPT_V128, FIRST_FLAG] = [0, 1, 2, 3, 4, 5];
const I32_GLOBAL = [I32, 1, I32_CONST, 0, END];
const I64_GLOBAL = [I64, 1, I64_CONST, 0, END];
const V128_GLOBAL = [V128, 1, 0xfd, 12, ...new Uint8Array(16), END];

/** `note(value)` gives its argument back. Each step is a bijection, so no one difference is lost. */
const NOTE_TYPE = [0x60, 1, I32, 1, I32];
const ODD_CONSTANT = [0x95, 0xf8, 0xa9, 0xfa, 0x97, 0xb7, 0xde, 0x9b, 0x1e];
const NOTE_BODY = [
  [0],
  [...get(DIGEST), LOCAL_GET, 0, I64_EXTEND, I64_XOR, I64_CONST, 1, I64_ADD],
  [I64_CONST, ...ODD_CONSTANT, I64_MUL, I64_CONST, 29, I64_ROTL, ...set(DIGEST)],
  [LOCAL_GET, 0, END],
].flat();

/** The code that goes ahead of an instruction, and leaves its operands as they were. */
function probes(note: readonly number[]): Record<Effect, readonly number[]> {
  const under = (kept: number, probe = note): number[] => [...set(kept), ...probe, ...get(kept)];
  return {
    nothing: [],
    condition: [I32_EQZ, I32_EQZ, ...note],
    address: note,
    "address under i32": under(KEPT_I32),
    "address under i64": under(KEPT_I64),
    "address under v128": under(KEPT_V128),
    copy: [...note, ...under(KEPT_LENGTH, [...note, ...under(KEPT_I32)])],
    fill: [...note, ...under(KEPT_LENGTH, under(KEPT_I32))],
  };
}

/** One function's body with its probes. The offset of each of its paths is given to `flagOf`. */
function rewrite(
  body: Reader,
  func: number,
  note: number[],
  flagOf: (offset: number) => number,
): Uint8Array {
  const before = probes(note);
  const parts: ArrayLike<number>[] = [];
  let copied = 0;
  const insert = (at: number, code: readonly number[]): void => {
    parts.push(body.bytes.subarray(copied, at), code);
    copied = at;
  };
  const flagPath = (): void => insert(body.at, [I32_CONST, 1, ...set(flagOf(body.at))]);

  for (let groups = body.number(); groups > 0; groups--) {
    body.number();
    body.byte();
  }
  // Two bytes of signed LEB128 hold any function's index.
  insert(body.at, [I32_CONST, (func & 0x7f) | 0x80, func >> 7, ...note, DROP]);
  flagPath();
  while (!body.done) {
    const { at } = body;
    const { effect, opensPath } = readInstruction(body);
    if (effect !== "nothing") insert(at, before[effect]);
    if (opensPath) flagPath();
  }
  insert(body.at, []);
  return join(parts);
}

function readSections(binary: Uint8Array): Map<number, Uint8Array> {
  const module = new Reader(binary.subarray(HEADER_SIZE));
  const sections = new Map<number, Uint8Array>();
  while (!module.done) {
    const id = module.byte();
    if (id === GLOBALS || !SECTIONS.includes(id)) {
      throw new Error(`A kernel with section ${id} cannot be traced.`);
    }
    sections.set(id, module.sized());
  }
  return sections;
}

function functionNames(exports: Reader): Map<number, string> {
  const names = new Map<number, string>();
  for (let count = exports.number(); count > 0; count--) {
    const [name, kind, index] = [exports.sized(), exports.byte(), exports.number()];
    if (kind === FUNCTION_KIND) names.set(index, new TextDecoder().decode(name));
  }
  return names;
}

/**
 * A kernel that behaves as `binary` does, and exports more globals: `"trace"`, the digest, and one
 * named `"path: …"` for each function and each arm of a branch, which becomes 1 when that runs.
 */
export function instrument(binary: Uint8Array): Uint8Array<ArrayBuffer> {
  const sections = readSections(binary);
  const open = (id: number): Reader => new Reader(sections.get(id) ?? Uint8Array.of(0));
  /** Gives the index of the first new entry. */
  const append = (id: number, entries: readonly ArrayLike<number>[]): number => {
    const section = open(id);
    const count = section.number();
    sections.set(id, join([leb(count + entries.length), section.rest(), ...entries]));
    return count;
  };
  const exported = (name: string, global: number): Uint8Array =>
    join([sized(new TextEncoder().encode(name)), [GLOBAL_KIND], leb(global)]);

  const note = [CALL, ...leb(append(FUNCTIONS, [leb(append(TYPES, [NOTE_TYPE]))]))];
  const names = functionNames(open(EXPORTS));
  const paths: string[] = [];
  const code = open(CODE);
  const bodies = Array.from({ length: code.number() }, (_, func) =>
    rewrite(new Reader(code.sized()), func, note, (offset) => {
      paths.push(`${names.get(func) ?? `function ${func}`}, byte ${offset}`);
      return FIRST_FLAG + paths.length - 1;
    }),
  );
  sections.delete(CODE);
  append(CODE, [...bodies, NOTE_BODY].map(sized));
  append(GLOBALS, [I64_GLOBAL, I32_GLOBAL, I32_GLOBAL, I64_GLOBAL, V128_GLOBAL]);
  append(
    GLOBALS,
    paths.map(() => I32_GLOBAL),
  );
  append(EXPORTS, [
    exported("trace", DIGEST),
    ...paths.map((path, i) => exported(`path: ${path}`, FIRST_FLAG + i)),
  ]);

  return join([
    binary.subarray(0, HEADER_SIZE),
    ...SECTIONS.flatMap((id) => {
      const section = sections.get(id);
      return section ? [[id], sized(section)] : [];
    }),
  ]);
}
