import { memo, perObject } from '../../memo.js';
import { clamp } from '../../numbers.js';
import type { Exhibit, Shown } from '../../state/shown.js';
import type { State } from '../../state/state.js';
import { clipTo, write, type Easel } from '../canvas.js';
import { paintFlatAxes, paintTurnedAxes } from './axes.js';
import { boxOf } from './box.js';
import { layersOf, type Layer } from './layers.js';
import { Projection } from './projection.js';
import { render, type Style } from './renderer.js';

/** In the mesh view the colours only hint at the field. */
const FAINT = 0.18;

/** Turning and zooming need no new layers. */
const keptLayers = perObject((exhibit: Exhibit) =>
  memo((shown: Shown, slice: State['slice'], isFlat: boolean) =>
    layersOf(exhibit, shown.scale, boxOf(shown, slice), isFlat),
  ),
);

function styleOf(
  { mode, showsEdges, isDark }: State,
  layers: readonly Layer[],
  { scale }: Projection,
  density: number,
): Style {
  // Dense lines are drawn fainter, or they would cover all.
  const spacing = (scale * density) / Math.sqrt(layers[0].edges.length / 4 + 1);
  const alpha = clamp(spacing / 20, 0.12, 0.6);
  if (mode !== 'mesh')
    return { density, opacity: 1, ink: showsEdges ? [0, 0, 0, alpha] : undefined };
  const ink = isDark ? [0.85, 0.88, 0.95] : [0.08, 0.1, 0.16];
  return { density, opacity: FAINT, ink: [...ink, alpha + 0.15] };
}

/** Paints a field in 2D or 3D as the state's view has it. */
export function paintField(easel: Easel, state: State, shown: Shown, exhibit: Exhibit): Projection {
  const { context, width, height, density } = easel;
  const isFlat = state.mode !== 'surface';
  const projection = new Projection(boxOf(shown, state.slice), state.camera, isFlat, [
    width,
    height,
  ]);
  const layers = keptLayers(exhibit)(shown, state.slice, isFlat);
  context.save();
  clipTo(easel, { left: 0, top: 0, right: width, bottom: height });
  (isFlat ? paintFlatAxes : paintTurnedAxes)(easel, projection);
  clipTo(easel, projection.window);
  const picture = render(
    layers,
    projection,
    shown.scale,
    styleOf(state, layers, projection, density),
  );
  if (picture) context.drawImage(picture, 0, 0, width, height);
  else write(easel, 'This view needs WebGL 2.', [width / 2, height / 2]);
  context.restore();
  return projection;
}
