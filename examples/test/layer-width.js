import { layerWidth } from '@fem/published/barrenechea-poza-yorston-2018-mixed';

/** The distance over which the layer of a Hemker example falls from 0.9 to 0.1, on its line of length 0.6. */
export const hemkerWidth = ({ lines }) => 0.6 * layerWidth(lines['x = 4']);
