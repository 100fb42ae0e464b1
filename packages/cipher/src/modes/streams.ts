// The modes of SP 800-38A that make a stream cipher of a block cipher.
import { type BlockEngine, copyBytes, wipe } from "@tinsel/core";
import { type BlockCipher, scheduleOf } from "../block-cipher.ts";
import { type ByteStream, keyStream } from "../blocks.ts";
import { counterStream } from "./chaining.ts";
import { chainFrom, type IvCipher, ivCipher, streamTransform } from "./iv-cipher.ts";

type Begin = (engine: BlockEngine, chain: Uint8Array, encrypt: boolean) => ByteStream;

function streamMode(cipher: BlockCipher, key: Uint8Array, begin: Begin): IvCipher {
  const engine = scheduleOf(cipher, key);
  return ivCipher(engine, (encrypt, iv) => {
    const chain = chainFrom(iv, cipher.blockSize);
    const stream = begin(engine, chain, encrypt);
    const dispose = (): void => {
      stream.dispose();
      wipe(chain);
    };
    return streamTransform({ text: stream.text, dispose });
  });
}

/** CTR. The IV is the first counter: one big-endian number, which wraps round to 0. */
export function ctr(cipher: BlockCipher, key: Uint8Array): IvCipher {
  return streamMode(cipher, key, (engine, counter) => counterStream(engine, counter));
}

/** OFB. */
export function ofb(cipher: BlockCipher, key: Uint8Array): IvCipher {
  return streamMode(cipher, key, (engine, chain) =>
    keyStream(chain.length, (blocks) => {
      if (engine.ofb) return engine.ofb(chain, blocks);
      for (let at = 0; at < blocks.length; ) {
        engine.encrypt(chain);
        for (let i = 0; i < chain.length; i++) blocks[at++] ^= chain[i];
      }
    }),
  );
}

/** CFB with feedback of a whole block: CFB128 for AES, ARIA and Camellia. */
export function cfb(cipher: BlockCipher, key: Uint8Array): IvCipher {
  return streamMode(cipher, key, (engine, chain, encrypt) => {
    const whole = encrypt ? engine.cfbEncrypt : engine.cfbDecrypt;
    const size = chain.length;
    // Before this place `chain` holds ciphertext, and from it on key stream.
    let used = size;
    const text = (data: Uint8Array): void => {
      for (let at = 0; at < data.length; ) {
        const left = data.length - at;
        if (used < size) {
          const byte = data[at];
          data[at] ^= chain[used];
          chain[used++] = encrypt ? data[at] : byte;
          at++;
        } else if (whole && left >= size) {
          const end = data.length - (left % size);
          whole.call(engine, chain, data.subarray(at, end));
          at = end;
        } else {
          engine.encrypt(chain);
          used = 0;
        }
      }
    };
    return { text, dispose: () => wipe(chain) };
  });
}

/** CFB with feedback of one byte, which costs a block operation for each. */
export function cfb8(cipher: BlockCipher, key: Uint8Array): IvCipher {
  return streamMode(cipher, key, (engine, chain, encrypt) => {
    const block = copyBytes(chain);
    const text = (data: Uint8Array): void => {
      for (let at = 0; at < data.length; at++) {
        const byte = data[at];
        block.set(chain);
        engine.encrypt(block);
        data[at] ^= block[0];
        chain.copyWithin(0, 1)[chain.length - 1] = encrypt ? data[at] : byte;
      }
    };
    return { text, dispose: () => wipe(block) };
  });
}
