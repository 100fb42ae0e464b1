import type { HashState } from "@tinsel/core";

/** Keccak-f[1600] on a state of 200 bytes. */
export interface Keccak {
  permute(state: Uint8Array): void;
  /** A quicker way through the whole blocks of `rate` bytes that `blocks` is made of. */
  absorb?(state: Uint8Array, blocks: Uint8Array, rate: number): void;
}

/** A sponge that is still absorbing. */
export interface Sponge extends HashState {
  copy(): Sponge;
  /** Pads the message, and gives the function that reads on through the output. */
  squeezer(): (out: Uint8Array) => void;
}

/** The sponge construction (FIPS 202, section 4). `suffix` is the domain's bits and the first of the padding. */
export function sponges(keccak: Keccak, rate: number, suffix: number): () => Sponge {
  const ending = new Uint8Array(200);
  const endingBlock = ending.subarray(0, rate);

  const pad = (state: Uint8Array, used: number): void => {
    state[used] ^= suffix;
    state[rate - 1] ^= 0x80;
  };

  /** Fills `out`, given how much of the state's `block` has been read. It gives that count afterwards. */
  const squeeze = (state: Uint8Array, block: Uint8Array, read: number, out: Uint8Array): number => {
    for (let at = 0; at < out.length; ) {
      if (read === rate) {
        keccak.permute(state);
        read = 0;
      }
      const count = Math.min(rate - read, out.length - at);
      if (count === rate) out.set(block, at);
      else for (let i = 0; i < count; i++) out[at + i] = block[read + i];
      at += count;
      read += count;
    }
    return read;
  };

  const resume = (state: Uint8Array, used: number): Sponge => {
    const reset = (): void => {
      state.fill(0);
      used = 0;
    };
    return {
      absorb(data) {
        for (let at = 0; at < data.length; ) {
          const left = data.length - at;
          if (keccak.absorb && used === 0 && left >= rate) {
            const end = data.length - (left % rate);
            keccak.absorb(state, data.subarray(at, end), rate);
            at = end;
            continue;
          }
          const count = Math.min(rate - used, left);
          for (let i = 0, to = used; i < count; i++) state[to + i] ^= data[at + i];
          at += count;
          used = (used + count) % rate;
          if (used === 0) keccak.permute(state);
        }
      },
      finish(out) {
        ending.set(state);
        pad(ending, used);
        squeeze(ending, endingBlock, rate, out);
        ending.fill(0);
      },
      squeezer() {
        const block = state.subarray(0, rate);
        let read = rate;
        pad(state, used);
        return (out) => {
          read = squeeze(state, block, read, out);
        };
      },
      copy: () => resume(new Uint8Array(state), used),
      reset,
      free: reset,
    };
  };
  return () => resume(new Uint8Array(200), 0);
}
