import type { Suite } from "../../suite.ts";

export const suite: Suite = {
  skip: [
    {
      reason: "is about the setters of a C struct; here the attributes are a plain object",
      functions: ["attributes_set_get", "persistence_attributes", "slot_number_attribute"],
    },
  ],
  functions: {},
};
