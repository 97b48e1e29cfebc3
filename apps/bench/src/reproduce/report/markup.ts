/** Text that is HTML already. */
export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | false | undefined | readonly Content[];

function rendered(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(rendered).join('');
  if (content === false || content === undefined) return '';
  return String(content).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** A template in which all text is escaped. */
export const markup = (parts: TemplateStringsArray, ...contents: Content[]): Markup =>
  new Markup(
    parts.map((part, k) => part.replace(/\s*\n\s*/g, '\n') + rendered(contents[k])).join(''),
  );
