/** The distance over which the layer of a Hemker example falls from 0.9 to 0.1, at x = 4. */
export function layerWidth({ lines }) {
  const profile = lines['x = 4'];
  const crossing = (level) => {
    const k = profile.findIndex((value) => value < level);
    return (k - (level - profile[k]) / (profile[k - 1] - profile[k])) / 1000;
  };
  return crossing(0.1) - crossing(0.9);
}
