import { EMPTY, toUtf8 } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import type { Case } from "../../case.ts";
import { flipped } from "../../checks.ts";
import type { Suite } from "../../suite.ts";
import { feed } from "./support/exercise.ts";
import { inSessions, keyFor, read, refused, smallBuffers, structs } from "./support/session.ts";

const STEPS = ["KEY_SHARE", "ZK_PUBLIC", "ZK_PROOF"] as const;
const [KEY_SHARE, ZK_PUBLIC, ZK_PROOF] = [
  psa.PAKE_STEP_KEY_SHARE,
  psa.PAKE_STEP_ZK_PUBLIC,
  psa.PAKE_STEP_ZK_PROOF,
];
const P256 = psa.PAKE_PRIMITIVE(psa.PAKE_PRIMITIVE_TYPE_ECC, psa.ECC_FAMILY_SECP_R1, 256);

/** Both sides of an exchange, whose suite is the first three arguments. */
function parties(c: Case, password: Uint8Array) {
  const [algorithm, primitive, hash] = read(c, "iii");
  const key = keyFor(psa.KEY_TYPE_PASSWORD, password, psa.KEY_USAGE_DERIVE, algorithm);
  const party = (user: string, peer: string): psa.PakeOperation => {
    const operation = psa.pakeSetup({ algorithm, primitive, hash });
    operation.setUser(toUtf8(user));
    operation.setPeer(toUtf8(peer));
    operation.setPasswordKey(key);
    return operation;
  };
  return { key, SERVER: party("server", "client"), CLIENT: party("client", "server") };
}

/** Runs one round. `fault` names a value to damage, or a call too many to make. */
function runRound(
  sides: ReturnType<typeof parties>,
  round: number,
  clientReadsFirst: number,
  fault = "",
): void {
  const { SERVER, CLIENT } = sides;
  const parts = round === 1 ? ["_PART1", "_PART2"] : [""];
  const write = (side: "SERVER" | "CLIENT"): Uint8Array[] =>
    parts.flatMap((part) =>
      STEPS.map((step, i) => {
        const value = sides[side].output(KEY_SHARE + i);
        return fault === `ERR_INJECT_ROUND${round}_${side}_${step}${part}`
          ? flipped(value, 7)
          : value;
      }),
    );
  const take = (side: psa.PakeOperation, values: Uint8Array[]): void => {
    for (const [i, value] of values.entries()) side.input(KEY_SHARE + (i % 3), value);
  };
  const fromServer = write("SERVER");
  if (fault === "ERR_INJECT_EXTRA_OUTPUT") SERVER.output(KEY_SHARE);
  if (clientReadsFirst) take(CLIENT, fromServer);
  if (fault === "ERR_INJECT_EXTRA_INPUT") CLIENT.input(KEY_SHARE, fromServer[0]);
  const fromClient = write("CLIENT");
  if (fault === "ERR_INJECT_EXTRA_OUTPUT_AT_END") CLIENT.output(KEY_SHARE);
  if (!clientReadsFirst) take(CLIENT, fromServer);
  take(SERVER, fromClient);
  if (fault === "ERR_INJECT_EXTRA_INPUT_AT_END") SERVER.input(KEY_SHARE, fromClient[0]);
}

function setUpWithFault(c: Case): void {
  const [algorithm, type, usage, primitive, hash, user, peer, reading] = read(c, "iiiiissi");
  const [fault, status] = [c.raw(8), c.int(9)];
  const key = keyFor(type, toUtf8("abcd"), usage, algorithm);
  const operation = c.status(fault === "ERR_IN_SETUP" ? status : 0, () =>
    psa.pakeSetup({ algorithm, primitive, hash }),
  );
  if (!operation) return;
  const step = (which: number, length: number) => () =>
    reading ? operation.input(which, new Uint8Array(length)) : operation.output(which);
  // A call named ERR_IN_ is always made, and any other only where it is the fault.
  const calls: [string, () => unknown][] = [
    ["ERR_INJECT_SET_ROLE", () => operation.setRole(psa.PAKE_ROLE_SERVER)],
    ["ERR_IN_SET_ROLE", () => operation.setRole(psa.PAKE_ROLE_NONE)],
    ["ERR_IN_SET_USER", () => operation.setUser(toUtf8(user))],
    ["ERR_IN_SET_PEER", () => operation.setPeer(toUtf8(peer))],
    ["ERR_DUPLICATE_SET_USER", () => operation.setUser(toUtf8(user))],
    ["ERR_DUPLICATE_SET_PEER", () => operation.setPeer(toUtf8(peer))],
    ["ERR_IN_SET_PASSWORD_KEY", () => operation.setPasswordKey(key)],
    ["ERR_INJECT_EMPTY_IO_BUFFER", step(ZK_PROOF, 0)],
    ["ERR_INJECT_UNKNOWN_STEP", step(ZK_PROOF + 10, 32)],
    ["ERR_INJECT_INVALID_FIRST_STEP", step(ZK_PROOF, 32)],
    [reading ? "ERR_IN_INPUT" : "ERR_IN_OUTPUT", step(KEY_SHARE, 65)],
    ["ERR_INJECT_WRONG_BUFFER_SIZE", step(ZK_PUBLIC, 66)],
    ["ERR_INJECT_WRONG_BUFFER_SIZE_2", step(ZK_PROOF, 33)],
  ];
  for (const [name, call] of calls) {
    if (name === fault) {
      c.status(status, call);
      refused(c, "BAD_STATE", step(ZK_PUBLIC, 65));
      return;
    }
    if (name.startsWith("ERR_IN_")) call();
  }
  c.equal(fault, "ERR_NONE", "A fault that was never reached");
}

export const suite: Suite = {
  skip: [
    structs(
      "pake_input_getters_password",
      "pake_input_getters_cipher_suite",
      "pake_input_getters_user",
      "pake_input_getters_peer",
    ),
    {
      ...structs("ecjpake_setup"),
      when: (c) => /UNINITIALIZED_ACCESS|DUPLICATE_SETUP/.test(c.raw(8)),
    },
    {
      ...smallBuffers("ecjpake_setup"),
      when: (c) => !c.int(7) && /BUFFER|AFTER_FAILURE/.test(c.raw(8)),
    },
  ],
  functions: inSessions({
    ecjpake_setup: setUpWithFault,
    ecjpake_rounds_inject(c) {
      const sides = parties(c, c.bytes(4));
      const [status, inRoundTwo] = read(c, "ii", 6);
      if (inRoundTwo) runRound(sides, 1, c.int(3));
      c.status(status, () => runRound(sides, inRoundTwo ? 2 : 1, c.int(3), c.raw(5)));
    },
    ecjpake_rounds(c) {
      const [kdf, password, clientReadsFirst, destroy] = read(c, "ibii", 3);
      const sides = parties(c, password);
      if (destroy) psa.destroyKey(sides.key);
      const early = /ANTICIPATE_KEY_DERIVATION_(\d)/.exec(c.raw(7));
      const rounds = early ? Number(early[1]) - 1 : 2;
      for (let round = 1; round <= rounds; round++) runRound(sides, round, clientReadsFirst);
      const [ours, theirs] = [sides.SERVER, sides.CLIENT].map((side) =>
        c.status(early ? "PSA_ERROR_BAD_STATE" : 0, () =>
          feed(kdf, (derivation) => side.getImplicitKey(derivation), EMPTY, EMPTY).outputBytes(32),
        ),
      );
      c.equal(ours, theirs, "The server's key");
    },
    ecjpake_size_macros(c) {
      const point = psa.EXPORT_PUBLIC_KEY_OUTPUT_SIZE(
        psa.KEY_TYPE_ECC_KEY_PAIR(psa.ECC_FAMILY_SECP_R1),
        256,
      );
      for (const [step, size] of [
        [KEY_SHARE, point],
        [ZK_PUBLIC, point],
        [ZK_PROOF, 32],
      ]) {
        c.equal(psa.PAKE_OUTPUT_SIZE(psa.ALG_JPAKE, P256, step), size);
        c.equal(psa.PAKE_INPUT_SIZE(psa.ALG_JPAKE, P256, step), size);
        c.check(
          size <= Math.min(psa.PAKE_OUTPUT_MAX_SIZE, psa.PAKE_INPUT_MAX_SIZE),
          "The maximum holds",
        );
      }
    },
  }),
};
