const shown = (value: unknown): string =>
  typeof value === 'number' && value > 0 && value < 1e-3 ? value.toExponential() : String(value);

/** For instance "limiter = muas, shift = 0.5". */
export const optionsLabel = (options: object): string =>
  Object.entries(options)
    .map(([key, value]) => `${key} = ${shown(value)}`)
    .join(', ');

/** For instance "afc (limiter = muas)". */
export function methodLabel({ name, ...options }: { readonly name: string }): string {
  return Object.keys(options).length > 0 ? `${name} (${optionsLabel(options)})` : name;
}
