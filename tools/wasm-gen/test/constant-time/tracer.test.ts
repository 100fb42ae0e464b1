import { lazyKernel } from "@tinsel/core";
import { expect, test } from "vitest";
import { assemble } from "../../src/assemble.ts";
import { pack } from "../../src/embed.ts";
import { i32, i32x4, i64, KernelModule, op, v128 } from "../../src/index.ts";
import { Tracer } from "../../src/trace/tracer.ts";
import { secretSources } from "./secrets.ts";

const OUT = 512;
const LEAK = "sample branches on a secret, or indexes by one";

/** Traces a kernel of one function, which is given a secret byte. */
function traced(body, { wipes = true } = {}) {
  const module = new KernelModule();
  module.func("run", { params: { secret: "i32" }, exported: true }, body);
  const tracer = new Tracer();
  const kernel = tracer.adopt("sample", lazyKernel(pack(assemble(module))));
  const scenario = (secret) => () => {
    const bytes = secret(1);
    kernel.run(bytes[0]);
    if (wipes) kernel.heap.fill(0);
    return bytes;
  };
  return { tracer, kernel, problems: tracer.compare(scenario, secretSources()) };
}

const store = (value) => i32.store(OUT, value);
const vector = i32x4.splat(7);

test.each(
  Object.entries({
    "a branch": (f, s) =>
      f.if(
        s,
        () => f.emit(store(1)),
        () => f.emit(store(2)),
      ),
    "a loop's count": (f, s) => f.doWhile(() => f.set(s, i32.sub(s, 1)), i32.gt_s(s, 0)),
    "a table of branches": (f, s) =>
      f.emit(`(block $a (block $b (br_table $a $b ${s})) ${store(1)})`),
    "a select": (f, s) => f.emit(store(op("select", 1, 2, s))),
    "a load": (f, s) => f.emit(store(i32.load8_u(s))),
    "a 64-bit load": (f, s) => f.emit(i64.store(OUT, i64.load(s))),
    "a store": (f, s) => f.emit(i32.store8(s, 1)),
    "a 64-bit store": (f, s) => f.emit(i64.store32(s, 1)),
    "a vector load": (f, s) => f.emit(v128.store(OUT, v128.load(s))),
    "a splatting load": (f, s) => f.emit(v128.store(OUT, v128.load32_splat(s))),
    "a padding load": (f, s) => f.emit(v128.store(OUT, v128.load64_zero(s))),
    "a lane's load": (f, s) => f.emit(v128.store(OUT, op("v128.load8_lane 3", s, vector))),
    "a vector store": (f, s) => f.emit(v128.store(s, vector)),
    "a lane's store": (f, s) => f.emit(op("v128.store32_lane 1", s, vector)),
    "a copy's target": (f, s) => f.emit(op("memory.copy", s, OUT, 4)),
    "a copy's source": (f, s) => f.emit(op("memory.copy", OUT, s, 4)),
    "a copy's length": (f, s) => f.emit(op("memory.copy", OUT, 0, s)),
    "a fill's target": (f, s) => f.emit(op("memory.fill", s, 1, 4)),
    "a fill's length": (f, s) => f.emit(op("memory.fill", OUT, 1, s)),
  }),
)("a secret that steers %s is caught", (_, body) => {
  expect(traced(body).problems).toEqual([LEAK]);
});

test("a secret that is only computed with passes, and the kernel still works", () => {
  const { problems, tracer, kernel } = traced((f, s) =>
    f.emit(
      op("memory.fill", 0, s, 3),
      op("memory.copy", OUT, 1, 4),
      i32.store8(OUT, i32.mul(s, 3), 3),
    ),
  );
  expect(problems).toEqual([]);
  expect(tracer.untaken()).toEqual([]);
  kernel.run(5);
  expect([...kernel.heap.subarray(OUT, OUT + 4)]).toEqual([5, 5, 0, 15]);
});

test("a secret that is left in memory is caught", () => {
  expect(traced((f, s) => f.emit(store(s)), { wipes: false }).problems).toEqual([
    "sample keeps traces of a secret in its memory",
  ]);
});

test("a branch on a value that no run had is reported as not taken", () => {
  const { tracer } = traced((f, s) => f.if(i32.eq(s, 256), () => f.emit(store(1))));
  expect(tracer.untaken()).toEqual([expect.stringMatching(/^sample, path: run/)]);
});

test("a kernel that only a scenario's preparation runs is not covered", () => {
  const module = new KernelModule();
  module.func("run", { exported: true }, (f) => f.emit(store(1)));
  const tracer = new Tracer();
  const kernel = tracer.adopt("new", lazyKernel(pack(assemble(module))));
  const scenario = () => {
    kernel.run();
    return () => Uint8Array.of(1);
  };
  expect(tracer.compare(scenario, secretSources())).toEqual([
    "no kernel ran",
    "no secret was used",
  ]);
  expect(tracer.untaken()).toHaveLength(1);
});

test.each(["i32.div_u", "i32.rem_s"])("%s, whose time varies, is refused", (name) => {
  expect(() => traced((f, s) => f.emit(store(op(name, 1000, s))))).toThrow(/constant time/);
});
