import { INK, PAPER } from '../colours.js';
import type { Box, Figure, Item, Panel, TextItem } from '../figure.js';
import { encodeBitmap } from './png.js';

const short = (value: number) => Math.round(value * 100) / 100;
const hex = (colour: number) => `#${colour.toString(16).padStart(6, '0')}`;
const escape = (text: string) => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

function base64(bytes: Uint8Array): string {
  let binary = '';
  for (let i = 0; i < bytes.length; i += 4096) {
    binary += String.fromCharCode(...bytes.subarray(i, i + 4096));
  }
  return btoa(binary);
}

function pathData(points: readonly number[]): string {
  const isDown = (i: number) => Number.isFinite(points[i]);
  let data = '';
  for (let i = 0; i < points.length; i += 2) {
    if (!isDown(i)) continue;
    data += `${isDown(i - 2) ? 'L' : 'M'}${short(points[i])} ${short(points[i + 1])}`;
    if (!isDown(i - 2) && !isDown(i + 2)) data += 'h0';
  }
  return data;
}

function placed({ x, y, width, height }: Box): string {
  return `x="${short(x)}" y="${short(y)}" width="${short(width)}" height="${short(height)}"`;
}

function textElement({ text, x, y, size, anchor, upward }: TextItem): string {
  const turn = upward ? ` transform="rotate(-90 ${short(x)} ${short(y)})"` : '';
  const style = `font-size="${short(size)}" text-anchor="${anchor}"${turn}`;
  return `<text x="${short(x)}" y="${short(y)}" ${style}>${escape(text)}</text>`;
}

function element(item: Item): string {
  switch (item.kind) {
    case 'path': {
      const opacity = item.opacity ? ` stroke-opacity="${short(item.opacity)}"` : '';
      const style = `stroke="${hex(item.colour)}" stroke-width="${short(item.width)}"${opacity}`;
      return `<path d="${pathData(item.points)}" fill="none" ${style}/>`;
    }
    case 'text':
      return textElement(item);
    case 'rectangle':
      return `<rect ${placed(item.box)} fill="${hex(item.colour)}"/>`;
    case 'image': {
      const link = `xlink:href="data:image/png;base64,${base64(encodeBitmap(item.bitmap))}"`;
      return `<image ${placed(item.box)} preserveAspectRatio="none" ${link}/>`;
    }
  }
}

function group({ left, top, scale, items }: Panel): string {
  const open = `<g transform="translate(${left} ${top}) scale(${scale})">`;
  return [open, ...items.map(element), '</g>'].join('\n');
}

/** The text of an SVG file of the figure. Fields are embedded images; axes and text are vectors. */
export function toSvg({ width, height, panels }: Figure): string {
  const attributes = [
    'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"',
    `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`,
    `font-family="Helvetica, Arial, sans-serif" fill="${hex(INK)}"`,
    'stroke-linecap="round" stroke-linejoin="round"',
  ];
  const paper = element({ kind: 'rectangle', box: { x: 0, y: 0, width, height }, colour: PAPER });
  return [`<svg ${attributes.join(' ')}>`, paper, ...panels.map(group), '</svg>\n'].join('\n');
}
