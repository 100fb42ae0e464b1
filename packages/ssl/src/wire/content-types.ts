export const CHANGE_CIPHER_SPEC = 20;
export const ALERT = 21;
export const HANDSHAKE = 22;
export const APPLICATION_DATA = 23;
/** RFC 9146. */
export const CONNECTION_ID = 25;

/** All that a ChangeCipherSpec record holds. */
export const CHANGE: Uint8Array = /* @__PURE__ */ Uint8Array.of(1);
