type Child = Node | string | false | undefined;
type Attribute = string | number | boolean | undefined | ((event: never) => void);

/**
 * Makes an element. A function under "onclick" and so on becomes a listener. Strings become text
 * nodes, and the page is built in no other way, so nothing from a link or a file is ever markup.
 */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, Attribute>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name.slice(2), value as EventListener);
    else if (value === true) node.setAttribute(name, '');
    else if (value !== undefined && value !== false) node.setAttribute(name, String(value));
  }
  fill(node, ...children);
  return node;
}

/** Replaces the children of a node. */
export function fill(node: Element, ...children: Child[]): void {
  node.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function svgElement(tag: string, attributes: Record<string, string> = {}): SVGElement {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

/** Shows these options in a select, unless it has them already: refilling would close it. */
export function setOptions(
  select: HTMLSelectElement,
  values: readonly string[],
  chosen: string,
): void {
  const present = Array.from(select.options, (option) => option.value);
  if (JSON.stringify(present) !== JSON.stringify(values))
    fill(select, ...values.map((value) => element('option', { value }, value)));
  select.value = chosen;
}

/** A function that has `draw` called once before the next paint, however often it is itself called. */
export function onceAFrame(draw: () => void): () => void {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      draw();
    });
  };
}
