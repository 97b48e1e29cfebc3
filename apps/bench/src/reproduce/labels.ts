/** For instance "limiter = muas, shift = 0.5". */
export const optionsLabel = (options: object): string =>
  Object.entries(options)
    .map(([key, value]) => `${key} = ${value}`)
    .join(', ');

/** For instance "afc (limiter = muas)". */
export function methodLabel({ name, ...options }: { readonly name: string }): string {
  return Object.keys(options).length > 0 ? `${name} (${optionsLabel(options)})` : name;
}
