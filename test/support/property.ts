import fc from 'fast-check';

/** Runs are seeded, so a failure repeats. SEED and RUNS_FACTOR search further. */
export function settings(numRuns) {
  return { seed: Number(process.env.SEED ?? 20_231_106), numRuns: numRuns * Number(process.env.RUNS_FACTOR ?? 1) };
}

export function forAll(arbitrary, numRuns, check) {
  return fc.assert(
    fc.asyncProperty(fc.noBias(arbitrary), async (value) => {
      await check(value);
    }),
    settings(numRuns),
  );
}

export const maybe = (arbitrary, freq = 2) => fc.option(arbitrary, { nil: undefined, freq });
export const rarely = (value) => fc.integer({ min: 0, max: 6 }).map((roll) => (roll === 6 ? value : undefined));
export const whole = (min, max) => fc.integer({ min, max });
export const tenths = (min, max) => whole(min, max).map((n) => n / 10);
export const list = (arbitrary, minLength, maxLength = minLength) =>
  fc.array(arbitrary, { minLength, maxLength, size: 'max' });
/** From 1e-6 to 1e9, with every magnitude as likely as any other. */
export const anyMagnitude = fc.tuple(whole(10, 99), whole(-7, 7)).map(([digits, power]) => digits * 10 ** power);

/** As it would arrive over HTTP: without undefined fields. */
export const plain = (value) => JSON.parse(JSON.stringify(value));
