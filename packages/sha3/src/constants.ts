// FIPS 202, section 3.2. The kernel generator reads this too, before any build.

/** The round constants of iota, each as its low and then its high half. */
export function roundConstants(): Int32Array {
  const halves = new Int32Array(48);
  for (let round = 0, register = 1; round < 24; round++) {
    for (let bit = 0; bit < 64; bit = 2 * bit + 1) {
      halves[2 * round + (bit >> 5)] |= (register & 1) << bit;
      register = (register << 1) ^ ((register >> 7) * 0x171);
    }
  }
  return halves;
}

/** For the lane at each index x + 5y: by how much rho turns it, and where pi then puts it. */
export function laneMoves(): { turns: Uint8Array; places: Uint8Array } {
  const turns = new Uint8Array(25);
  const places = new Uint8Array(25);
  for (let t = 1, x = 1, y = 0; t < 25; t++) {
    const lane = x + 5 * y;
    [x, y] = [y, (2 * x + 3 * y) % 5];
    turns[lane] = ((t * (t + 1)) >> 1) & 63;
    places[lane] = x + 5 * y;
  }
  return { turns, places };
}
