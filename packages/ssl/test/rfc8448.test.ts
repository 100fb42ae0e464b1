// RFC 8448, section 3: "Simple 1-RTT Handshake". Every value here is from that section.
import { concat, fromHex, toHex } from "@tinsel/core";
import { createServer } from "@tinsel/ssl";
import { onEveryEngine } from "@tinsel/workspace/testing";
import { parseCertificate } from "@tinsel/x509";
import { expect, test } from "vitest";
import { recorder } from "./support/pair.ts";

const hex = (text) => fromHex(text.replace(/\s/g, ""));

const CLIENT_HELLO = hex(`16030100c4
  010000c00303cb34ecb1e78163ba1c38c6dacb196a6dffa21a8d9912ec18a2ef6283024dece70000061301130313020100
  00910000000b0009000006736572766572ff01000100000a00140012001d00170018001901000101010201030104002300
  00003300260024001d002099381de560e4bd43d23d8e435a7dbafeb3c06e51c13cae4d5413691e529aaf2c002b00030203
  04000d0020001e040305030603020308040805080604010501060102010402050206020202002d00020101001c00024001`);
const SERVER_RANDOM = hex("a6af06a4121860dc5e6e60249cd34c95930c8ac5cb1434dac155772ed3e26928");
const SERVER_X25519 = hex("b1580eeadf6dd589b8ef4f2d5652578cc810e9980191ec8d058308cea216a21e");
const SERVER_HELLO = hex(`160303005a
  020000560303a6af06a4121860dc5e6e60249cd34c95930c8ac5cb1434dac155772ed3e2692800130100002e0033002400
  1d0020c9828876112095fe66762bdbf7c672e156d6cc253b833df1dd69b1b04e751f0f002b00020304`);
const CERTIFICATE = hex(`
  308201ac30820115a003020102020102300d06092a864886f70d01010b0500300e310c300a06035504031303727361301e
  170d3136303733303031323335395a170d3236303733303031323335395a300e310c300a0603550403130372736130819f
  300d06092a864886f70d010101050003818d0030818902818100b4bb498f8279303d980836399b36c6988c0c68de55e1bd
  b826d3901a2461eafd2de49a91d015abbc9a95137ace6c1af19eaa6af98c7ced43120998e187a80ee0ccb0524b1b018c3e
  0b63264d449a6d38e22a5fda430846748030530ef0461c8ca9d9efbfae8ea6d1d03e2bd193eff0ab9a8002c47428a6d35a
  8d88d79f7f1e3f0203010001a31a301830090603551d1304023000300b0603551d0f0404030205a0300d06092a864886f7
  0d01010b05000381810085aad2a0e5b9276b908c65f73a7267170618a54c5f8a7b337d2df7a594365417f2eae8f8a58c8f
  8172f9319cf36b7fd6c55b80f21a03015156726096fd335e5e67f2dbf102702e608ccae6bec1fc63a42a99be5c3eb7107c
  3c54e9b9eb2bd5203b1c3b84e0a8b2f759409ba3eac9d91d402dcc0cc8f8961229ac9187b42b4de1`);
const SIGNATURE = hex(`
  5a747c5d88fa9bd2e55ab085a61015b7211f824cd484145ab3ff52f1fda8477b0b7abc90db78e2d33a5c141a078653fa6b
  ef780c5ea248eeaaa785c4f394cab6d30bbe8d4859ee511f602957b15411ac027671459e46445c9ea58c181e818e95b8c3
  fb0bf3278409d3be152a3da5043e063dda65cdf5aea20d53dfacd42f74f3`);
/** The header and the tag of the server's encrypted flight. The tag covers all between them. */
const FLIGHT = {
  start: "17030302a2d1ff334a56f5bff6594a07cc",
  tag: "bf0253fe5175be898e750edc53370d2b",
};
const CLIENT_FINISHED = hex(`1703030035
  75ec4dc238cce60b298044a71e219c56cc77b0517fe9b93c7a4bfc44d87f38f80338ac98fc46deb384bd1caeacab6867d7
  26c40546`);
const CLIENT_DATA = hex(`1703030043
  a23f7054b62c94d0affafe8228ba55cbefacea42f914aa66bcab3f2b9819a8a5b46b395bd54a9a20441e2b62974e1f5a62
  92a2977014bd1e3deae63aeebb21694915e4`);
const CLIENT_CLOSE = hex("1703030013c9872760655666b74d7ff1153efd6db6d0b0e3");
const SECRETS = {
  CLIENT_HANDSHAKE_TRAFFIC_SECRET:
    "b3eddb126e067f35a780b3abf45e2d8f3b1a950738f52e9600746a0e27a55a21",
  SERVER_HANDSHAKE_TRAFFIC_SECRET:
    "b67b7d690cc16c4e75e54213cb2d37b4e9c912bcded9105d42befd59d391ad38",
  CLIENT_TRAFFIC_SECRET_0: "9e40646ce79a7f9dc05af8889bce6552875afa0b06df0087f792ebb7c17504a5",
  SERVER_TRAFFIC_SECRET_0: "a11af9f05531f856ad47116b45a950328204b4f44bfb6b3a4b4f1f3fcb631643",
  EXPORTER_SECRET: "fe22f881176eda18eb8f44529e6792c50c9a3f89452f68d8ae311b4309d3cf50",
};

onEveryEngine(() => {
  test("a server with the RFC's secrets sends its records and reads its client's", () => {
    const cert = parseCertificate(CERTIFICATE);
    const randoms = [SERVER_RANDOM, SERVER_X25519];
    const logged = {};
    const server = recorder();
    server.connection = createServer({
      cert,
      key: {
        publicKey: cert.publicKey,
        // The RFC does not give the salt, so its signature stands in once it is shown to fit.
        sign(algorithm, message) {
          expect(cert.publicKey.verify(algorithm, message, SIGNATURE)).toBe(true);
          return SIGNATURE;
        },
      },
      ciphersuites: ["TLS_AES_128_GCM_SHA256"],
      groups: [29, 23, 24, 25, 256, 257, 258, 259, 260],
      tickets: false,
      random: () => randoms.shift().slice(),
      keyLog: (line) => Object.assign(logged, { [line.split(" ")[0]]: line.split(" ")[2] }),
    }).accept(server.events);

    server.connection.receive(CLIENT_HELLO);
    const [flight] = server.sent;
    expect(toHex(flight.subarray(0, SERVER_HELLO.length))).toBe(toHex(SERVER_HELLO));
    const encrypted = toHex(flight.subarray(SERVER_HELLO.length));
    expect(encrypted).toMatch(new RegExp(`^${FLIGHT.start}.*${FLIGHT.tag}$`));
    expect(logged).toEqual(SECRETS);

    server.connection.receive(concat(CLIENT_FINISHED, CLIENT_DATA, CLIENT_CLOSE));
    expect(server.error).toBeUndefined();
    expect(server.received).toEqual([Uint8Array.from({ length: 50 }, (_, i) => i)]);
    expect(server.ended).toBe(true);
  });
});
