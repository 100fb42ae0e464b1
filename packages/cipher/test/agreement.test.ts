import {
  aes,
  cfb8,
  ciphers,
  cmac,
  createCmac,
  createPoly1305,
  des3,
  pkcs7Padding,
  poly1305,
} from "@tinsel/cipher";
import { concat, fromHex, toHex } from "@tinsel/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cut, needProgram, onEveryEngine, run, seededRandom, unaligned } from "./helpers.ts";
import { askOpenssl } from "./openssl.ts";

const shapes = fc.record({
  seed: fc.integer(),
  length: fc.oneof(fc.nat(40), fc.nat(600)),
  sizes: fc.array(fc.nat(70), { minLength: 1, maxLength: 5 }),
  offset: fc.nat(7),
});

/** OpenSSL has all of ours but these. */
const known = ciphers().filter(({ name }) => !/NO-TAG|NULL|CAMELLIA.*CM/.test(name));

function question(info, { seed, length }) {
  const random = seededRandom(seed);
  const pick = (choices) => choices[random(1)[0] % choices.length];
  const { name, mode, blockSize } = info;
  const key = random(info.keyBits / 8);
  if (info.kind === "wrap") {
    const padded = mode === "KWP";
    const text = random(padded ? length + 1 : 16 + (length & ~7));
    const iv = fromHex(padded ? "a65959a6" : "a6".repeat(8));
    return { name: `id-aes${info.keyBits}-wrap${padded ? "-pad" : ""}`, key, iv, text };
  }
  if (info.kind === "aead") {
    const nonces = { GCM: [12, 12, 1, 16, 60, 100], CCM: [7, 10, 12, 13], CHACHAPOLY: [12] }[mode];
    const tagLength = mode === "CHACHAPOLY" ? 16 : pick([4, 8, 12, 14, 16]);
    // Node cannot ask for CCM of an empty text.
    const text = random(mode === "CCM" ? length + 1 : length);
    return {
      name,
      key,
      iv: random(pick(nonces)),
      text,
      aad: random(pick([0, 5, 16, 90])),
      tagLength,
    };
  }
  const size = { ECB: length - (length % blockSize), XTS: length + 16 }[mode] ?? length;
  return { name, key, iv: random(info.ivSize), text: random(size), padded: mode === "CBC" };
}

let prepared = [];

function cases(context) {
  if (prepared.length === 0) {
    const all = known.flatMap((info) => {
      const some = fc.sample(shapes, { seed: info.id, numRuns: 6 });
      // Longer than a kernel takes at once, and than the other engines' batches.
      if (/^AES-128-[^K]|CHACHA/.test(info.name)) some[0].length = 49200 + info.id;
      if (/AES-256-GCM|POLY/.test(info.name)) some[1].length = 16384;
      return some.map((shape) => ({ info, ...shape, ...question(info, shape) }));
    });
    const node = needProgram(context, "node");
    // In thirds, to stay within what the reader of a pipe will buffer.
    const thirds = [0, 1, 2].map((part) => all.filter((_, i) => Math.floor(i / 6) % 3 === part));
    prepared = thirds.flatMap((some) =>
      askOpenssl(node, some).map((answer, i) => ({ ...some[i], answer })),
    );
  }
  return prepared;
}

const same = (actual, expected, what) => expect(Buffer.compare(actual, expected), what).toBe(0);

function checkCipher({ info, key, iv, text, answer, sizes, offset, padded }) {
  using cipher = info.create(unaligned(key, offset), padded ? { padding: pkcs7Padding } : {});
  for (const [direction, input, output] of [
    ["encrypt", text, answer],
    ["decrypt", answer, text],
  ]) {
    const what = `${info.name} ${direction}s ${text.length} bytes`;
    const room = unaligned(input, offset, 16);
    same(
      cipher[direction](unaligned(iv, offset), room.subarray(0, input.length), room),
      output,
      what,
    );
    const operation = cipher.start(direction, iv);
    const parts = (info.mode === "XTS" ? [input] : cut(input, sizes)).map((part) =>
      operation.update(part),
    );
    same(concat(...parts, operation.finish()), output, `${what} in parts`);
  }
}

function checkAead({ info, key, iv, text, aad, tagLength, answer, sizes, offset }) {
  using aead = info.create(unaligned(key, offset), { tagLength });
  const what = `${info.name}, ${text.length} bytes`;
  const room = unaligned(text, offset, tagLength);
  same(aead.seal(iv, room.subarray(0, text.length), unaligned(aad, offset), room), answer, what);
  same(aead.open(iv, room, aad, room), text, what);
  const ciphertext = answer.subarray(0, text.length);
  for (const [direction, input, output] of [
    ["encrypt", text, ciphertext],
    ["decrypt", ciphertext, text],
  ]) {
    const operation = aead.start(direction, iv, { aadLength: aad.length, textLength: text.length });
    for (const part of cut(aad, sizes)) operation.updateAad(part);
    same(
      concat(...cut(input, sizes).map((part) => operation.update(part))),
      output,
      `${what} in parts`,
    );
    if (direction === "encrypt")
      same(operation.finish(), answer.subarray(text.length), `${what}, tag`);
    else operation.verify(answer.subarray(text.length));
  }
}

function checkWrap({ info, key, text, answer, offset }) {
  using wrapper = info.create(key);
  same(wrapper.wrap(unaligned(text, offset)), answer, info.name);
  same(wrapper.unwrap(unaligned(answer, offset)), text, info.name);
}

const answers = new Map();

/** Asks a program once, however many engines want to know. */
function once(name, ask) {
  if (!answers.has(name)) answers.set(name, ask());
  return answers.get(name);
}

onEveryEngine(() => {
  test.for([
    ["cipher", checkCipher],
    ["aead", checkAead],
    ["wrap", checkWrap],
  ])("each %s agrees with OpenSSL: in place, unaligned and in parts", ([kind, check], context) => {
    const chosen = cases(context).filter(({ info }) => info.kind === kind);
    expect(chosen.length).toBeGreaterThan(30);
    for (const each of chosen) check(each);
  });

  test("CTR carries across 32, 64 and 128 bits as OpenSSL does", (context) => {
    const random = seededRandom(1);
    const info = known.find(({ name }) => name === "AES-192-CTR");
    const asked = [4, 8, 16].flatMap((width) =>
      [0xff, 0xfb, 0xf0].map((last) => {
        const iv = random(16)
          .fill(0xff, 16 - width)
          .fill(last, 15);
        return { name: info.name, key: random(24), iv, text: random(333) };
      }),
    );
    const expected = once("wrap", () => askOpenssl(needProgram(context, "node"), asked));
    for (const [i, each] of asked.entries())
      checkCipher({ ...each, info, answer: expected[i], sizes: [5, 40], offset: 1 });
  });

  test("CFB8 agrees with OpenSSL", (context) => {
    const random = seededRandom(2);
    const asked = { name: "aes-256-cfb8", key: random(32), iv: random(16), text: random(70) };
    const [answer] = once("cfb8", () => askOpenssl(needProgram(context, "node"), [asked]));
    const info = { name: "CFB8", create: (key) => cfb8(aes, key) };
    checkCipher({ ...asked, info, answer, sizes: [3, 20], offset: 3 });
  });

  test.for([
    [
      "-cipher aes-256-cbc CMAC",
      32,
      (key, data) => cmac(aes, key, data),
      (key) => createCmac(aes, key),
    ],
    [
      "-cipher des-ede3-cbc CMAC",
      24,
      (key, data) => cmac(des3, key, data),
      (key) => createCmac(des3, key),
    ],
    ["POLY1305", 32, poly1305, createPoly1305],
  ])("openssl mac %s agrees", ([name, keySize, whole, create], context) => {
    for (const length of [0, 15, 16, 48, 4100, name === "POLY1305" ? 50001 : 77]) {
      const random = seededRandom(length);
      const [key, data] = [random(keySize), random(length)];
      const args = ["mac", "-binary", "-macopt", `hexkey:${toHex(key)}`, ...name.split(" ")];
      const tag = once(name + length, () => run(needProgram(context, "openssl"), args, data));
      same(whole(key, unaligned(data, 3)), tag, `${length} bytes`);
      same(
        cut(data, [16, 0, 1, 33])
          .reduce((mac, part) => mac.update(part), create(key))
          .finish(),
        tag,
        "in parts",
      );
    }
  });
});
