import { inspect } from "node:util";
import { joinFleet } from "@tinsel/ssl-redis";
import { expect, test } from "vitest";
import { echoing, expectEcho, freePort, hostname, rejection } from "../../net/test/support.ts";

const secret = new Uint8Array(32).fill(171);
const nowhere = async () => `redis://:hunter2@${hostname}:${await freePort()}`;

test.for([
  [{ secret: secret.subarray(1) }, /at least 32/],
  [{ secret: "a password, however long it may be" }, /Uint8Array/],
  [{ url: undefined }, /Redis URL/],
  [{ url: "redis://" }, /Redis URL/],
  [{ url: "http://:hunter2@127.0.0.1" }, /Redis URL/],
  [{ url: "redis://:hunter2@127.0.0.1:port" }, /Redis URL/],
  [{ tls: {} }, /rediss/],
  [{ timeout: 0 }, /timeout/],
  [{ sessionLifetime: 604_801 }, /sessionLifetime/],
  [{ maxSessions: 0.5 }, /maxSessions/],
  [{ handoverLifetime: Number.NaN }, /handoverLifetime/],
])("bad options are refused (%#)", async ([bad, words]) => {
  const error = await rejection(joinFleet({ url: await nowhere(), secret, ...bad }));
  expect(error.message).toMatch(words);
  expect(inspect(error)).not.toMatch(/hunter2/);
});

test("with no Redis a node serves, resumes its own tickets and refuses early data", async (context) => {
  const errors = [];
  const fleet = await joinFleet({ url: await nowhere(), secret, onError: (e) => errors.push(e) });
  const earlyData = { replayGuard: fleet.replayGuard };
  const { dial } = await echoing(context, { ...fleet.options, earlyData });
  const first = await dial();
  await expectEcho(first);
  const second = await dial({ session: first.session, earlyData: Uint8Array.of(1) });
  expect(second).toMatchObject({ resumed: true, earlyDataAccepted: false });
  await expectEcho(await dial({ versions: ["1.2"], tickets: false }));
  await rejection(fleet.options.handover.save("01", Uint8Array.of(1)));
  expect(errors).toMatchObject([{ code: "TINSEL_ERR_REDIS" }]);
  expect(inspect([fleet, errors], { depth: 9 })).not.toMatch(/hunter2|171, 171/);

  await fleet.close();
  expect(fleet.options.tickets.seal(Uint8Array.of(1))).toBeUndefined();
  await expectEcho(await dial());
});
