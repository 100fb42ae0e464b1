// PSA from import to derivation: two parties agree on an AES key that neither program ever sees.
//   bun examples/psa.ts
import { fromHex, fromUtf8, toUtf8 } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";

psa.cryptoInit();
const algorithm = psa.ALG_KEY_AGREEMENT(psa.ALG_ECDH, psa.ALG_HKDF(psa.ALG_SHA_256));
const attributes = {
  type: psa.KEY_TYPE_ECC_KEY_PAIR(psa.ECC_FAMILY_MONTGOMERY),
  bits: 255,
  usage: psa.KEY_USAGE_DERIVE,
  algorithm,
};

// Alice's key is that of RFC 7748, section 6.1.
const secret = fromHex("77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a");
const alice = psa.importKey(attributes, secret);
const bob = psa.generateKey(attributes);

function sessionKey(own: psa.KeyId, peerPublicKey: Uint8Array, usage: number): psa.KeyId {
  using derivation = psa.keyDerivationSetup(algorithm);
  derivation.keyAgreement(psa.KEY_DERIVATION_INPUT_SECRET, own, peerPublicKey);
  derivation.inputBytes(psa.KEY_DERIVATION_INPUT_INFO, toUtf8("alice to bob"));
  return derivation.outputKey({ type: psa.KEY_TYPE_AES, bits: 256, usage, algorithm: psa.ALG_GCM });
}

const sending = sessionKey(alice, psa.exportPublicKey(bob), psa.KEY_USAGE_ENCRYPT);
const receiving = sessionKey(bob, psa.exportPublicKey(alice), psa.KEY_USAGE_DECRYPT);

const [nonce, header] = [psa.generateRandom(12), toUtf8("header")];
const sealed = psa.aeadEncrypt(sending, psa.ALG_GCM, nonce, header, toUtf8("Hello, Bob"));
console.log(fromUtf8(psa.aeadDecrypt(receiving, psa.ALG_GCM, nonce, header, sealed)));
psa.cryptoFree();
