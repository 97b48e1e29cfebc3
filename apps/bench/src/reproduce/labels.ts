/** For instance "limiter = muas, shift = 0.5". */
export const optionsLabel = (options: object): string =>
  Object.entries(options)
    .map(([key, value]) => `${key} = ${value}`)
    .join(', ');
