import { dataView, wipe } from "@tinsel/core";
import { laneMoves, roundConstants } from "./constants.ts";
import type { Keccak } from "./sponge.ts";

/** FIPS 202, section 3.3, with each lane as its low and then its high half. */
export function portableKeccak(): Keccak {
  const constants = roundConstants();
  const { turns, places } = laneMoves();
  const lanes = new Int32Array(50);
  const moved = new Int32Array(50);
  const columns = new Int32Array(10);
  const bytes = new Uint8Array(200);
  const view = dataView(bytes);

  const thetaRhoPi = (): void => {
    for (let i = 0; i < 10; i++) {
      columns[i] = lanes[i] ^ lanes[i + 10] ^ lanes[i + 20] ^ lanes[i + 30] ^ lanes[i + 40];
    }
    for (let x = 0; x < 5; x++) {
      const left = 2 * ((x + 4) % 5);
      const right = 2 * ((x + 1) % 5);
      const thetaLow = columns[left] ^ ((columns[right] << 1) | (columns[right + 1] >>> 31));
      const thetaHigh = columns[left + 1] ^ ((columns[right + 1] << 1) | (columns[right] >>> 31));
      for (let lane = x; lane < 25; lane += 5) {
        const low = lanes[2 * lane] ^ thetaLow;
        const high = lanes[2 * lane + 1] ^ thetaHigh;
        // Shifts count modulo 32, and a turn by 32 more swaps the halves.
        const turn = turns[lane];
        const to = 2 * places[lane] + (turn >> 5);
        moved[to] = (low << turn) | ((high >>> 1) >>> ~turn);
        moved[to ^ 1] = (high << turn) | ((low >>> 1) >>> ~turn);
      }
    }
  };

  const chi = (at: number): void => {
    const a = moved[at];
    const b = moved[at + 2];
    const c = moved[at + 4];
    const d = moved[at + 6];
    const e = moved[at + 8];
    lanes[at] = a ^ (~b & c);
    lanes[at + 2] = b ^ (~c & d);
    lanes[at + 4] = c ^ (~d & e);
    lanes[at + 6] = d ^ (~e & a);
    lanes[at + 8] = e ^ (~a & b);
  };

  return {
    permute(state) {
      bytes.set(state);
      for (let i = 0; i < 50; i++) lanes[i] = view.getInt32(4 * i, true);
      for (let round = 0; round < 48; round += 2) {
        thetaRhoPi();
        for (let row = 0; row < 50; row += 10) {
          chi(row);
          chi(row + 1);
        }
        lanes[0] ^= constants[round];
        lanes[1] ^= constants[round + 1];
      }
      for (let i = 0; i < 50; i++) view.setInt32(4 * i, lanes[i], true);
      state.set(bytes);
      wipe(bytes, lanes, moved, columns);
    },
  };
}
