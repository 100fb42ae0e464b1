/** The most bytes of a bare build of each of Mbed TLS's headers: 80% of its x86-64 code at -Os. */
export const budgets = {
  "ccm-psk-tls1_2": 41_000,
  "ccm-psk-dtls1_2": 51_000,
  thread: 94_000,
  "suite-b": 110_000,
  stock: 490_000,
};
