// Turning, panning and zooming, by pointer and by keyboard. Both panes have the one camera.
import { clamp } from '../../numbers.js';
import { HOME_CAMERA, type AppStore, type Camera, type Pair } from '../../state/state.js';
import { placeOf } from '../canvas.js';
import { onMove } from '../gestures.js';
import type { Projection } from './projection.js';

const RADIANS_A_PIXEL = 0.008;
const ELEVATIONS = [0.03, 1.5] as const;
const MOST_ZOOM = { flat: 200, turned: 4 };
const KEY_STEP = 16;
const KEY_ZOOMS: Readonly<Record<string, number>> = { '+': 1.4, '=': 1.4, '-': 1 / 1.4 };

function moved(camera: Camera, { isFlat, box, scale }: Projection, [dx, dy]: Pair): Camera {
  if (!isFlat) {
    const elevation = clamp(camera.elevation + RADIANS_A_PIXEL * dy, ...ELEVATIONS);
    return { ...camera, azimuth: camera.azimuth - RADIANS_A_PIXEL * dx, elevation };
  }
  const [width, height] = box.plane.map((axis) => scale * box.sides[axis]);
  return { ...camera, centre: [camera.centre[0] - dx / width, camera.centre[1] + dy / height] };
}

/** In a flat view, what is under `pixel` stays there. */
function zoomed(camera: Camera, projection: Projection, factor: number, pixel?: Pair): Camera {
  const { isFlat, box } = projection;
  const zoom = clamp(camera.zoom * factor, 1, isFlat ? MOST_ZOOM.flat : MOST_ZOOM.turned);
  if (!isFlat || !pixel) return { ...camera, zoom };
  const spot = projection.spotAt(pixel, box.normal, 0);
  const [along, up] = box.plane.map(
    (axis, k) => spot[axis] + ((camera.centre[k] - spot[axis]) * camera.zoom) / zoom,
  );
  return { ...camera, zoom, centre: [along, up] };
}

export function steer(
  store: AppStore,
  canvas: HTMLCanvasElement,
  current: () => Projection | undefined,
): void {
  const change = (edit: (camera: Camera, projection: Projection) => Camera): void => {
    // Events can come faster than pictures, so this starts from the state and not from the last picture.
    const projection = current()?.withCamera(store.state.camera);
    if (!projection) return;
    store.update({
      camera: edit({ ...store.state.camera, centre: projection.centre }, projection),
    });
  };
  onMove(canvas, KEY_STEP, (by) => change((camera, projection) => moved(camera, projection, by)));
  canvas.addEventListener('dblclick', () => change(() => HOME_CAMERA));
  canvas.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
    if (ctrlKey || metaKey) return;
    if (key === '0') change(() => HOME_CAMERA);
    if (KEY_ZOOMS[key]) change((camera, projection) => zoomed(camera, projection, KEY_ZOOMS[key]));
  });
  canvas.addEventListener(
    'wheel',
    (event) =>
      change((camera, projection) => {
        event.preventDefault();
        return zoomed(camera, projection, Math.exp(-event.deltaY / 400), placeOf(event, canvas));
      }),
    { passive: false },
  );
}
