const [MULTIPLIER, MODULUS] = [16_807, 2 ** 31 - 1];

/** Numbers in (0, 1) that are the same on every run (Park and Miller, 1988). No roster is ever drawn from them. */
export function repeatableNumbers(): () => number {
  let state = 1;
  return () => {
    state = (state * MULTIPLIER) % MODULUS;
    return state / MODULUS;
  };
}
