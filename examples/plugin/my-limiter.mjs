// fem compare examples/interior-layer.yaml --plugin examples/plugin/my-limiter.mjs --methods afc:muas,afc:imbalance
//
// A limiter for algebraic flux correction, as a plugin. docs/tutorial-plugin.md explains it.
export default ({ afc: { afc, upwindDiffusion } }) => {
  const imbalanceLimiter = (power) => (matrix) => {
    const { rowStart, columns } = matrix;
    const diffusion = upwindDiffusion(matrix);
    return {
      diffusion,
      capacity: diffusion,
      detect(i, u, beta) {
        let down = 0;
        let up = 0;
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
          const rise = u[columns[k]] - u[i];
          if (rise > 0) up += rise;
          else down -= rise;
        }
        beta[2 * i] = down > up ? (1 - up / down) ** power : 0;
        beta[2 * i + 1] = up > down ? (1 - down / up) ** power : 0;
      },
    };
  };

  return {
    variantOf: 'afc',
    name: 'imbalance',
    summary: 'Keeps the diffusion where the neighbours of a node lie mostly on one side of it.',
    guarantee: 'Keeps the bounds on any mesh.',
    options: (is) => ({
      power: is.number({ least: 1 }).default(2).describe('A larger one sharpens layers.'),
    }),
    build: (space, equation, { power, lumpReaction }) =>
      afc(space, equation, { limiter: imbalanceLimiter(power), lumpReaction }),
  };
};
