// Where numbers enter and leave every curve's kernel. Each is little-endian, with zeros after it.

/** Room for the longest number, and for reading or writing a whole word at its end. */
export const SLOT_SIZE = 80;
export const SLOT_X = 0;
export const SLOT_Y = 80;
/** The byte before it is always zero, which recoding reads as bit -1. */
export const SLOT_SCALAR = 160;
