import { EMPTY } from "@tinsel/core";
import * as psa from "@tinsel/psa-core";
import type { Case } from "../../case.ts";
import type { Suite } from "../../suite.ts";
import { exercise, feed } from "./support/exercise.ts";
import { checkAttributes, implied, inSessions, keyFor, policyAt, read } from "./support/session.ts";

/** The key of a policy case, and the algorithm to try it with. */
function subject(c: Case, exerciseAt = 4) {
  const [usage, policy, type, data] = read(c, "iiib");
  const key = keyFor(type, data, usage, policy);
  checkAttributes(c, key, { usage: implied(usage) });
  const algorithm = c.int(exerciseAt);
  /** `status` if the key has the flag and `fits`, and otherwise a refusal. */
  const given = (flag: number, fits: boolean, status: number | string = 0) =>
    implied(usage) & flag && fits ? status : "PSA_ERROR_NOT_PERMITTED";
  return { key, type, algorithm, same: policy === algorithm, given };
}

const BAD_SIGNATURE = "PSA_ERROR_INVALID_SIGNATURE";

export const suite: Suite = {
  functions: inSessions({
    check_key_policy(c) {
      const [type, bits, usage, algorithm] = read(c, "iiii");
      const key = psa.generateKey({ type, bits, usage, algorithm });
      checkAttributes(c, key, { type, bits, usage: implied(usage), algorithm });
    },
    mac_key_policy(c) {
      const { key, algorithm } = subject(c);
      const [signStatus, verifyStatus] = read(c, "ii", 5);
      const input = new Uint8Array(128);
      c.status(signStatus, () => psa.macSignSetup(key, algorithm).signFinish());
      c.status(verifyStatus, () => psa.macVerifySetup(key, algorithm));
      const mac = c.status(signStatus, () => psa.macCompute(key, algorithm, input));
      const expected = verifyStatus || (mac ? 0 : BAD_SIGNATURE);
      c.status(expected, () => psa.macVerify(key, algorithm, input, mac ?? EMPTY));
    },
    cipher_key_policy(c) {
      const { key, algorithm, same, given } = subject(c);
      const input = new Uint8Array(32);
      c.status(given(psa.KEY_USAGE_ENCRYPT, same), () => psa.cipherEncrypt(key, algorithm, input));
      c.status(given(psa.KEY_USAGE_ENCRYPT, same), () => psa.cipherEncryptSetup(key, algorithm));
      c.status(given(psa.KEY_USAGE_DECRYPT, same), () => psa.cipherDecrypt(key, algorithm, input));
      c.status(given(psa.KEY_USAGE_DECRYPT, same), () => psa.cipherDecryptSetup(key, algorithm));
    },
    aead_key_policy(c) {
      const { key, algorithm, given } = subject(c, 6);
      const [nonce, tag] = read(c, "ii", 4).map((length) => new Uint8Array(length));
      const status = c.int(7);
      const encrypts = given(psa.KEY_USAGE_ENCRYPT, true, status);
      c.status(encrypts, () => psa.aeadEncrypt(key, algorithm, nonce, EMPTY, EMPTY));
      c.status(encrypts, () => psa.aeadEncryptSetup(key, algorithm));
      c.status(given(psa.KEY_USAGE_DECRYPT, true, status || BAD_SIGNATURE), () =>
        psa.aeadDecrypt(key, algorithm, nonce, EMPTY, tag),
      );
      c.status(given(psa.KEY_USAGE_DECRYPT, true, status), () =>
        psa.aeadDecryptSetup(key, algorithm),
      );
    },
    asymmetric_encryption_key_policy(c) {
      const { key, algorithm, same, given } = subject(c);
      const zeros = new Uint8Array(psa.getKeyAttributes(key).bits / 8);
      c.status(given(psa.KEY_USAGE_ENCRYPT, same), () =>
        psa.asymmetricEncrypt(key, algorithm, EMPTY),
      );
      c.status(given(psa.KEY_USAGE_DECRYPT, same, "PSA_ERROR_INVALID_PADDING"), () =>
        psa.asymmetricDecrypt(key, algorithm, zeros),
      );
    },
    asymmetric_signature_key_policy(c) {
      const { key, algorithm, given } = subject(c);
      const [length, usage] = read(c, "ii", 5);
      checkAttributes(c, key, { usage });
      const fits = length > 0;
      const payload = new Uint8Array(Math.max(length, 0)).fill(1);
      const fake = new Uint8Array(psa.SIGNATURE_MAX_SIZE);
      c.status(given(psa.KEY_USAGE_SIGN_HASH, fits), () => psa.signHash(key, algorithm, payload));
      c.status(given(psa.KEY_USAGE_VERIFY_HASH, fits, BAD_SIGNATURE), () =>
        psa.verifyHash(key, algorithm, payload, fake),
      );
      if (!psa.ALG_IS_HASH_AND_SIGN(algorithm)) return;
      c.status(given(psa.KEY_USAGE_SIGN_MESSAGE, fits), () =>
        psa.signMessage(key, algorithm, payload),
      );
      c.status(given(psa.KEY_USAGE_VERIFY_MESSAGE, fits, BAD_SIGNATURE), () =>
        psa.verifyMessage(key, algorithm, payload, fake),
      );
    },
    derive_key_policy(c) {
      const { key, algorithm, same, given } = subject(c);
      c.status(given(psa.KEY_USAGE_DERIVE, same), () =>
        feed(algorithm, (operation, step) => operation.inputKey(step, key), EMPTY, EMPTY),
      );
    },
    agreement_key_policy(c) {
      const { key, algorithm } = subject(c);
      const operation = psa.keyDerivationSetup(algorithm);
      c.status(c.int(5), () =>
        operation.keyAgreement(psa.KEY_DERIVATION_INPUT_SECRET, key, psa.exportPublicKey(key)),
      );
    },
    raw_agreement_key_policy(c) {
      const { key, algorithm } = subject(c);
      c.status(c.int(5), () => psa.rawKeyAgreement(algorithm, key, psa.exportPublicKey(key)));
    },
    key_policy_alg2(c) {
      const key = psa.importKey({ type: c.int(0), ...policyAt(c, 2) }, c.bytes(1));
      checkAttributes(c, key, { ...policyAt(c, 2), usage: implied(c.int(2)) });
      exercise(c, key);
      exercise(c, key, c.int(4));
    },
  }),
};
