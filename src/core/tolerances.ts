/**
 * Every tolerance, named once. The three groups answer different questions, and none may stand in for another.
 * Unless it says otherwise, each is an amount of probability, or a share of the quantity that it is applied to.
 */

// What input is forgiven.

/** Marginals may miss (⋆) by this much. */
export const ROUNDING = 1e-9;
/** A law on four requirements may be missed by the rounding of each. */
export const LAW_TOLERANCE = 4 * ROUNDING;
/** Probabilities that a person typed may miss a total by this much. */
export const TYPED_ROUNDING = 1e-6;

// What arithmetic treats as zero.

/** The last digits of a double, after a few operations. */
export const LAST_DIGITS = 1e-14;
/** What a long sum or a solved linear system leaves behind. */
export const NOISE = 1e-12;
/** Interval ends or flows this close are one: otherwise rounding leaves slivers. */
export const SLIVER = 1e-11;
/** The precision of an LP's answer, after scaling. A smaller gain is no reason to go on. */
export const LP_PRECISION = 1e-10;
/** A coordinate of an LP's vertex this close to a whole number is that number. */
export const VERTEX_PRECISION = 1e-7;

// What a proof allows.

/** No answer is exact whose gap is above this share of the game's own value. */
export const EXACT_GAP = 1e-7;
/** Where a search for better bounds stops, so that rounding the plan leaves it well inside EXACT_GAP. */
export const CLOSED_GAP = EXACT_GAP / 100;
/** A shortfall up to this is rounding: too small for a separator to prove. */
export const ACCEPTED_SHORTFALL = EXACT_GAP / 10;
