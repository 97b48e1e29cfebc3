// Draws layers with WebGL, off the screen. All panes and pictures share the one context.
import { ABOVE, BELOW, NOT_FINITE, viridis } from '@fem/plot/parts';
import * as twgl from 'twgl.js';
import { clamp } from '../../numbers.js';
import type { Scale } from '../../state/shown.js';
import { partOf } from '../ticks.js';
import fragmentShader from './field.frag?raw';
import vertexShader from './field.vert?raw';
import type { Layer } from './layers.js';
import type { Projection } from './projection.js';

export interface Style {
  readonly density: number;
  readonly opacity: number;
  /** Red, green, blue and alpha from 0 to 1. Without it there are no edges. */
  readonly ink?: readonly number[];
}

/** Two panes of three slices. */
const MOST_KEPT_LAYERS = 6;
/** A vertex past the bounds gets a dot, since its cells may be smaller than a pixel. */
const DOT_SIZE = 1.5;
/** From the upper left, in the viewer's terms. */
const LIGHT = [-0.36, 0.8, 0.48];
const NONE = [0, 0, 0];

const channels = (colour: number): number[] => [colour >> 16, (colour >> 8) & 255, colour & 255];
const fractions = (colour: number): number[] => channels(colour).map((value) => value / 255);

interface Buffers {
  readonly faces: twgl.BufferInfo;
  readonly edges: twgl.BufferInfo;
  readonly dots: twgl.BufferInfo;
}

class Renderer {
  private readonly program: twgl.ProgramInfo;
  private readonly colourMap: WebGLTexture;
  /** From the least to the most recently drawn. */
  private readonly buffers = new Map<Layer, Buffers>();

  constructor(readonly gl: WebGL2RenderingContext) {
    this.program = twgl.createProgramInfo(gl, [vertexShader, fragmentShader]);
    const src = Array.from(viridis()).flatMap((colour) => [...channels(colour), 255]);
    this.colourMap = twgl.createTexture(gl, {
      src,
      height: 1,
      minMag: gl.LINEAR,
      wrap: gl.CLAMP_TO_EDGE,
    });
    for (const feature of [gl.BLEND, gl.POLYGON_OFFSET_FILL]) gl.enable(feature);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    // Faces step back, so that their own edges show.
    gl.polygonOffset(1, 1);
  }

  draw(layers: readonly Layer[], projection: Projection, scale: Scale, style: Style): void {
    const { gl, program } = this;
    const { isFlat, box, basis, size } = projection;
    const [width, height] = size.map((length) => Math.round(length * style.density));
    if (gl.canvas.width !== width || gl.canvas.height !== height)
      Object.assign(gl.canvas, { width, height });
    gl.viewport(0, 0, width, height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    if (isFlat) gl.disable(gl.DEPTH_TEST);
    else gl.enable(gl.DEPTH_TEST);
    gl.useProgram(program.program);
    twgl.setUniforms(program, {
      toClip: projection.matrix(),
      sides: box.sides,
      colourMap: this.colourMap,
      bounds: scale.check.allowed.map((bound) => clamp(partOf(scale.colours, bound), -1e30, 1e30)),
      below: fractions(BELOW),
      above: fractions(ABOVE),
      notFinite: fractions(NOT_FINITE),
      light: isFlat
        ? NONE
        : [0, 1, 2].map((axis) =>
            basis.reduce((sum, direction, k) => sum + LIGHT[k] * direction[axis], 0),
          ),
      opacity: style.opacity,
    });
    const pass = (part: keyof Buffers, primitive: number, uniforms: object = {}): void => {
      twgl.setUniforms(program, { ink: [...NONE, 0], dotSize: 0, ...uniforms });
      for (const layer of layers) {
        const buffers = this.buffersOf(layer)[part];
        twgl.setBuffersAndAttributes(gl, program, buffers);
        twgl.drawBufferInfo(gl, buffers, primitive);
      }
    };
    pass('faces', gl.TRIANGLES);
    const hasAlarms = scale.check.isBelow || scale.check.isAbove;
    if (isFlat && hasAlarms && style.opacity === 1)
      pass('dots', gl.POINTS, { dotSize: DOT_SIZE * style.density });
    if (style.ink) pass('edges', gl.LINES, { ink: style.ink });
  }

  private buffersOf(layer: Layer): Buffers {
    const buffers = this.buffers.get(layer) ?? this.upload(layer);
    this.buffers.delete(layer);
    this.buffers.set(layer, buffers);
    if (this.buffers.size > MOST_KEPT_LAYERS) this.dropOldest();
    return buffers;
  }

  private upload({ spots, levels, triangles, edges }: Layer): Buffers {
    const { gl } = this;
    const dots = twgl.createBufferInfoFromArrays(gl, {
      spot: { numComponents: 3, data: spots },
      levelAndAlarm: { numComponents: 2, data: levels },
    });
    const joined = (indices: Uint32Array): twgl.BufferInfo => ({
      ...dots,
      indices: twgl.createBufferFromTypedArray(gl, indices, gl.ELEMENT_ARRAY_BUFFER),
      elementType: gl.UNSIGNED_INT,
      numElements: indices.length,
    });
    return { dots, faces: joined(triangles), edges: joined(edges) };
  }

  private dropOldest(): void {
    const [[layer, { faces, edges, dots }]] = this.buffers;
    const attributes = Object.values(dots.attribs!).map(({ buffer }) => buffer);
    for (const buffer of [faces.indices!, edges.indices!, ...attributes])
      this.gl.deleteBuffer(buffer);
    this.buffers.delete(layer);
  }
}

let renderer: Renderer | undefined;

/** The picture, to be copied at once. Undefined where the browser has no WebGL 2. */
export function render(...args: Parameters<Renderer['draw']>): CanvasImageSource | undefined {
  if (!renderer || renderer.gl.isContextLost()) {
    const gl = document.createElement('canvas').getContext('webgl2');
    renderer = gl ? new Renderer(gl) : undefined;
  }
  renderer?.draw(...args);
  return renderer?.gl.canvas;
}
