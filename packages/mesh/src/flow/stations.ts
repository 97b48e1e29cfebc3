const LEAST_SAMPLES = 64;
const SAMPLES_IN_PIECE = 4;

/** The integrals of a density from 0 to each k/count. */
function runningIntegral(density: (part: number) => number, count: number): Float64Array {
  const sums = new Float64Array(count + 1);
  for (let k = 0; k < count; k++) sums[k + 1] = sums[k] + density((k + 0.5) / count) / count;
  return sums;
}

/**
 * Cuts [0, 1] into max(`least`, round(∫ density)) pieces that hold equal parts of the density, and
 * returns the cuts.
 */
export function evenStations(density: (part: number) => number, least = 1): number[] {
  let sums = runningIntegral(density, LEAST_SAMPLES);
  const wanted = Math.ceil(SAMPLES_IN_PIECE * sums[LEAST_SAMPLES]);
  if (wanted > LEAST_SAMPLES) sums = runningIntegral(density, wanted);
  const count = sums.length - 1;
  const pieces = Math.max(least, Math.round(sums[count]));
  let k = 0;
  return Array.from({ length: pieces - 1 }, (_, cut) => {
    const target = (sums[count] * (cut + 1)) / pieces;
    while (sums[k + 1] < target) k++;
    return (k + (target - sums[k]) / (sums[k + 1] - sums[k])) / count;
  });
}
