// Keccak-f[1600] (FIPS 202, section 3). Its 25 lanes do not fit in registers, so a round reads them
// from one array and writes them to another, a row at a time, summing the columns for the next.
import { type Expr, type Func, i32, i64, KernelModule, op } from "@tinsel/wasm-gen";
import { laneMoves, roundConstants } from "../src/constants.ts";

const INPUT_SIZE = 16384;
const FIVE = [0, 1, 2, 3, 4];
const { and, xor, rotl } = i64;
const { turns, places } = laneMoves();

const kernel: KernelModule = new KernelModule();
const state = kernel.reserve(200);
const other = kernel.reserve(200);
const input = kernel.reserve(INPUT_SIZE, "INPUT");
const constants = kernel.data(roundConstants());
kernel.constants.INPUT_SIZE = INPUT_SIZE;

function round(f: Func, from: number, to: number, columns: readonly Expr[], constant: Expr): void {
  const theta = FIVE.map((x) =>
    f.local("i64", xor(columns[(x + 4) % 5], rotl(columns[(x + 1) % 5], 1))),
  );
  for (const y of FIVE) {
    const row = FIVE.map((x) => {
      const lane = places.indexOf(x + 5 * y);
      const mixed = xor(i64.load(from + 8 * lane), theta[lane % 5]);
      return f.local("i64", lane ? rotl(mixed, turns[lane]) : mixed);
    });
    for (const x of FIVE) {
      const chi = xor(row[x], and(xor(row[(x + 1) % 5], -1), row[(x + 2) % 5]));
      const lane = f.local("i64", x + y ? chi : xor(chi, constant));
      f.emit(i64.store(to + 8 * (x + 5 * y), lane));
      f.set(columns[x], y ? xor(columns[x], lane) : lane);
    }
  }
}

const permute = kernel.func("permute", { exported: true }, (f) => {
  const columns = FIVE.map((x) =>
    f.local(
      "i64",
      FIVE.map((y) => i64.load(state + 8 * (x + 5 * y))).reduce((a, b) => xor(a, b)),
    ),
  );
  f.for(0, 8 * 24, 16, (at) => {
    round(f, state, other, columns, i64.load(at, constants));
    round(f, other, state, columns, i64.load(at, constants + 8));
  });
});

// Takes in `length` bytes at `INPUT`, whole blocks of `rate` bytes, and wipes them.
kernel.func(
  "absorb",
  { params: { length: "i32", rate: "i32" }, exported: true },
  (f, length, rate) => {
    const at = f.local("i32", 0);
    f.while(i32.lt_u(at, length), () => {
      f.for(0, rate, 8, (lane) => {
        f.emit(i64.store(lane, xor(i64.load(lane, state), i64.load(at, input)), state));
        f.set(at, i32.add(at, 8));
      });
      f.emit(permute());
    });
    f.emit(op("memory.fill", input, 0, length));
  },
);

export default kernel;
