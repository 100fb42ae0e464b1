import type { Suite } from "../../suite.ts";

export const suite: Suite = {
  functions: {},
  skip: [
    {
      reason: "needs PSA keys, for which there is no adapter yet",
      functions: [
        "pk_can_do_ext",
        "pk_copy_from_psa_builtin_fail",
        "pk_copy_from_psa_fail",
        "pk_copy_from_psa_success",
        "pk_copy_public_from_psa",
        "pk_get_psa_attributes",
        "pk_get_psa_attributes_fail",
        "pk_get_psa_attributes_opaque",
        "pk_import_into_psa_fail",
        "pk_import_into_psa_lifetime",
        "pk_import_into_psa_opaque",
        "pk_psa_sign",
        "pk_psa_utils",
        "pk_psa_wrap_sign_ext",
        "pk_rsa_v21_get_psa_attributes",
        "pk_wrap_rsa_decrypt_test_vec",
      ],
    },
  ],
};
