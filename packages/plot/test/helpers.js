import { parseXml } from '@rgrove/parse-xml';
import { decode } from 'fast-png';
import { toPng, toSvg } from '../src/index.js';

export const RED = '#ff1030';
export const CYAN = '#00e5ff';
export const WHITE = '#ffffff';

export function sample(mesh, f) {
  const { dimension: d, coordinates, vertexCount: length } = mesh;
  return Float64Array.from({ length }, (_, i) => f(...coordinates.subarray(d * i, d * i + d)));
}

/** The elements of a figure's SVG with the given name, by a strict XML parser. */
export function elements(figure, name) {
  const groups = parseXml(toSvg(figure)).root.children.filter((child) => child.name === 'g');
  return groups.flatMap((group) => group.children).filter((child) => child.name === name);
}

export const texts = (figure) => elements(figure, 'text').map((element) => element.text);

/** The decoded PNG of a figure. */
export function picture(figure) {
  const { width, height, data } = decode(toPng(figure));
  const view = new DataView(data.buffer, data.byteOffset);
  const rgb = (pixel) => view.getUint32(4 * pixel) >>> 8;
  const pixel = (column, row) =>
    `#${rgb(row * width + column)
      .toString(16)
      .padStart(6, '0')}`;
  const count = (colour) => {
    const wanted = parseInt(colour.slice(1), 16);
    let found = 0;
    for (let i = 0; i < width * height; i++) if (rgb(i) === wanted) found++;
    return found;
  };
  return { width, height, data, pixel, count };
}

/** Reads a picture as a person does: places come from the numbers on the axes. */
export function reader(figure) {
  const image = picture(figure);
  const scale = figure.width / 640;
  const labels = elements(figure, 'text')
    .map(({ text, attributes }) => ({ ...attributes, value: Number(text.replace('−', '-')) }))
    .filter(({ value }) => !Number.isNaN(value));
  const axis = (anchor, key, offset) => {
    const [a, b] = labels.filter((label) => label['text-anchor'] === anchor);
    const slope = (b[key] - a[key]) / (b.value - a.value);
    return (value) => scale * (Number(a[key]) - offset + slope * (value - a.value));
  };
  const [column, row] = [axis('middle', 'x', 0), axis('end', 'y', 5)];
  const at = (x, y) => image.pixel(Math.floor(column(x)), Math.floor(row(y)));
  return { ...image, column, row, at };
}
