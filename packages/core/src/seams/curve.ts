/** A driver's entry points for this family of primitives. */
export type CurveDriver = object;
