import type { Model } from '@fem/assembly';

/** For a method of the convective form alone. The two forms agree if the velocity is constant. */
export function needsConvectiveForm({ materials, isConservative }: Model): string | undefined {
  const isConstant = materials.every(({ velocity }) =>
    velocity.every(
      ({ constant }, m) => constant !== undefined && constant === materials[0].velocity[m].constant,
    ),
  );
  if (isConstant || !isConservative) return undefined;
  return 'takes the conservative form only with a constant velocity; use the convective form, with the divergence of the velocity added to the reaction';
}

/** The model of an equation that has passed `needsConvectiveForm`, in that form. */
export const asConvective = (model: Model): Model => ({ ...model, isConservative: false });
