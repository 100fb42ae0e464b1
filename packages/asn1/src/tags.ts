// Identifier octets (X.690, 8.1.2). Those of SEQUENCE and SET include the constructed bit.

/** The tag of a BOOLEAN. */
export const TAG_BOOLEAN = 0x01;
/** The tag of an INTEGER. */
export const TAG_INTEGER = 0x02;
/** The tag of a BIT STRING. */
export const TAG_BIT_STRING = 0x03;
/** The tag of an OCTET STRING. */
export const TAG_OCTET_STRING = 0x04;
/** The tag of NULL. */
export const TAG_NULL = 0x05;
/** The tag of an OBJECT IDENTIFIER. */
export const TAG_OID = 0x06;
/** The tag of an ENUMERATED. */
export const TAG_ENUMERATED = 0x0a;
/** The tag of a UTF8String. */
export const TAG_UTF8_STRING = 0x0c;
/** The tag of a NumericString. */
export const TAG_NUMERIC_STRING = 0x12;
/** The tag of a PrintableString. */
export const TAG_PRINTABLE_STRING = 0x13;
/** The tag of a T61String, also called TeletexString. */
export const TAG_T61_STRING = 0x14;
/** The tag of an IA5String. */
export const TAG_IA5_STRING = 0x16;
/** The tag of a UTCTime. */
export const TAG_UTC_TIME = 0x17;
/** The tag of a GeneralizedTime. */
export const TAG_GENERALIZED_TIME = 0x18;
/** The tag of a VisibleString. */
export const TAG_VISIBLE_STRING = 0x1a;
/** The tag of a UniversalString. */
export const TAG_UNIVERSAL_STRING = 0x1c;
/** The tag of a BMPString. */
export const TAG_BMP_STRING = 0x1e;
/** The tag of a SEQUENCE. */
export const TAG_SEQUENCE = 0x30;
/** The tag of a SET. */
export const TAG_SET = 0x31;
/** `TAG_CONTEXT | n` is the tag of a primitive `[n] IMPLICIT`. */
export const TAG_CONTEXT = 0x80;
/** `TAG_EXPLICIT | n` is the tag of `[n] EXPLICIT`, and of a constructed `[n] IMPLICIT`. */
export const TAG_EXPLICIT = 0xa0;
