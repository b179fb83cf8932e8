/** Settings for fast-check. The seed is fixed; SEED and RUNS in the environment explore further. */
export const seeded = (numRuns) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: numRuns * Number(process.env.RUNS ?? 1),
});
