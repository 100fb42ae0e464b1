import { concat, toUtf8 } from "@tinsel/core";
import { describe, expect, test } from "vitest";
import * as Alert from "../src/wire/alert-types.ts";
import { HANDSHAKES } from "./support/handshakes.ts";
import { confront } from "./support/rogue.ts";

/** Each gives a script that misbehaves at step `target`, and the alerts that the RFCs allow for it. */
const changing = (change) => (target) => (step, wire, index) =>
  (index === target ? change(step) : [step]).forEach(wire.send);
const UNEXPECTED = [Alert.UNEXPECTED_MESSAGE];
const FAULTS = {
  skipped: [changing(() => []), UNEXPECTED],
  repeated: [changing((step) => [step, step]), UNEXPECTED],
  reordered: [
    (target) => {
      let held = null;
      return (step, wire, index) => {
        if (index === target) held = step;
        else [step, ...(index === target + 1 ? [held] : [])].forEach(wire.send);
      };
    },
    UNEXPECTED,
  ],
  truncated: [
    changing((step) => [{ ...step, body: step.body.subarray(0, -1) }]),
    [Alert.DECODE_ERROR],
  ],
  "one byte too long": [
    changing((step) => [{ ...step, body: concat(step.body, [0]) }]),
    [Alert.DECODE_ERROR],
  ],
  oversized: [
    changing((step) => [{ ...step, body: new Uint8Array(65537) }]),
    [Alert.ILLEGAL_PARAMETER],
  ],
  "preceded by data": [
    changing((step) => [{ record: 23, body: toUtf8("forged") }, step]),
    UNEXPECTED,
  ],
  "preceded by ChangeCipherSpec": [
    changing((step) => [{ record: 20, body: Uint8Array.of(1) }, step]),
    UNEXPECTED,
  ],
};

/** What leaves a lawful handshake. The other tests cover what is lawful but differs. */
function isLawful(title, fault, name, role) {
  const tls13 = title.includes("1.3");
  if (fault === "truncated" && /Done|EndOfEarlyData/.test(name)) return true;
  if (tls13 && name === "NewSessionTicket") return !/trunc|long|over/.test(fault);
  if (tls13 && name === "ChangeCipherSpec" && /skip|repeat|reorder|trunc/.test(fault)) return true;
  if (tls13 && fault === "preceded by ChangeCipherSpec" && /Hello|Change/.test(name)) return true;
  if (title.includes("early") && fault === "preceded by data")
    return role === "client" && name === "EndOfEarlyData";
  return fault === "skipped" && /2 (RSA_)?PSK/.test(title) && name === "ServerKeyExchange";
}

describe.each(Object.keys(HANDSHAKES))("%s", (title) => {
  test.each(["client", "server"])(
    "a rogue %s gets nowhere, whatever it does at any step",
    (role) => {
      const options = HANDSHAKES[title]();
      const honest = confront(role, options);
      expect(honest.victim.text()).toMatch(/data$/);
      for (const [target, name] of honest.transport.steps.entries()) {
        for (const [fault, [script, alerts]] of Object.entries(FAULTS)) {
          if (isLawful(title, fault, name, role)) continue;
          const { victim } = confront(role, options, script(target));
          const label = `${name} ${fault}: ${victim.error?.message}`;
          expect.soft(victim.text().replace("early", ""), label).toBe("");
          // With no error, it waits for what never comes; with the rogue's alert, the rogue gave up.
          if (!victim.error || victim.error.code.endsWith("FATAL_ALERT_MESSAGE")) {
            expect
              .soft(`${fault} ${name}`, label)
              .toMatch(/^(skipped|reordered|repeated ServerHello$|truncated Change)/);
          } else if (!/Change|reordered|skipped/.test(name + fault)) {
            // Under the wrong keys, inside J-PAKE or as a second hello, the fault shows in another way.
            const also = [
              Alert.BAD_RECORD_MAC,
              ...(/JPAKE|retry/.test(title) ? [Alert.ILLEGAL_PARAMETER] : []),
            ];
            expect.soft([...alerts, ...also], label).toContain(victim.error.alert);
          } else expect.soft(victim.error.alert, label).toBeLessThan(Alert.INTERNAL_ERROR);
        }
      }
    },
  );
});
