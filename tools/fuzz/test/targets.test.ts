import { scratchFolder } from "@tinsel/workspace/testing";
import { expect, test } from "vitest";
import { Dice } from "../src/dice.ts";
import { Trial } from "../src/target.ts";
import { targets } from "../src/targets.ts";

const FIRST_SEED = Number(process.env.TINSEL_SEED ?? 1);
const isSlow = (name) => /tls|sessions|contexts|options/.test(name);

test.for(Object.keys(targets))("mutated input gets a proper answer: %s", async (name, context) => {
  const run = await targets[name](scratchFolder(context));
  const trial = new Trial();
  for (let seed = FIRST_SEED; seed < FIRST_SEED + (isSlow(name) ? 8 : 30); seed++) {
    try {
      await run(new Dice(seed), trial);
    } catch (cause) {
      throw new Error(`Repeat with: npm run fuzz -- ${name} --seed ${seed} --cases 1`, { cause });
    }
  }
  // A corpus that has gone stale is refused at the door, and would prove nothing.
  expect(trial.accepted).toBeGreaterThan(0);
  expect(trial.codes.size).toBeGreaterThan(0);
});
