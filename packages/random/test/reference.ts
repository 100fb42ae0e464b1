// NIST SP 800-90A's generators, step by step as it gives them, on the runtime's own primitives.
import { createCipheriv, createHmac } from "node:crypto";

const NONE = Buffer.alloc(0);
const word = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");

function aes(mode, key, iv, data) {
  return createCipheriv(`aes-${8 * key.length}-${mode}`, key, iv).update(data);
}

function derive(input, keySize) {
  const seedSize = keySize + 16;
  const framed = Buffer.concat([word(input.length), word(seedSize), input, Buffer.of(0x80)]);
  const padded = Buffer.concat([framed], Math.ceil(framed.length / 16) * 16);
  const key = Buffer.from(Array.from({ length: keySize }, (_, i) => i));
  const mac = (i) =>
    aes("cbc", key, Buffer.alloc(16), Buffer.concat([word(i), Buffer.alloc(12), padded])).subarray(
      -16,
    );
  const temp = Buffer.concat([0, 1, 2].map(mac));
  // Encrypting each output again is CBC over zeros.
  return aes(
    "cbc",
    temp.subarray(0, keySize),
    temp.subarray(keySize, seedSize),
    Buffer.alloc(seedSize),
  );
}

export function referenceCtrDrbg(keySize = 32) {
  let key = Buffer.alloc(keySize);
  let value = 0n;
  const stream = (length) => {
    const blocks = Array.from({ length: Math.ceil(length / 16) }, () => {
      value = BigInt.asUintN(128, value + 1n);
      return Buffer.from(value.toString(16).padStart(32, "0"), "hex");
    });
    return aes("ecb", key, null, Buffer.concat(blocks)).subarray(0, length);
  };
  const update = (provided) => {
    const temp = Buffer.from(stream(keySize + 16).map((byte, i) => byte ^ provided[i]));
    key = temp.subarray(0, keySize);
    value = BigInt(`0x${temp.subarray(keySize).toString("hex")}`);
  };
  return {
    seed: (material) => update(derive(material, keySize)),
    generate(length, additional = NONE) {
      const provided = additional.length ? derive(additional, keySize) : Buffer.alloc(48);
      if (additional.length) update(provided);
      const output = stream(length);
      update(provided);
      return output;
    },
  };
}

export function referenceHmacDrbg(name, size) {
  let key = Buffer.alloc(size);
  let value = Buffer.alloc(size, 1);
  const mac = (...parts) => createHmac(name, key).update(Buffer.concat(parts)).digest();
  const update = (provided) => {
    for (const separator of provided.length ? [0, 1] : [0]) {
      key = mac(value, Buffer.of(separator), provided);
      value = mac(value);
    }
  };
  return {
    seed: update,
    generate(length, additional = NONE) {
      if (additional.length) update(additional);
      let output = NONE;
      while (output.length < length) {
        value = mac(value);
        output = Buffer.concat([output, value]);
      }
      update(additional);
      return output.subarray(0, length);
    },
  };
}
