/** HTML that is safe to send. Only this module makes it, so no text gets into a page unescaped. */
class Markup {
  constructor(readonly text: string) {}
}

export type { Markup };

/** Nothing is written for `false` and `undefined`, so that parts can be written as conditions. */
export type Part = Markup | string | false | undefined | readonly Part[];

function write(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (typeof part === 'string') return part.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return part ? part.map(write).join('') : '';
}

export const html = (texts: TemplateStringsArray, ...parts: readonly Part[]): Markup =>
  new Markup(texts.map((text, index) => text.replace(/\n\s*/g, '\n') + write(parts[index])).join(''));

/** Only for Prewire's own code, which is not escaped. */
export const script = (code: string): Markup => new Markup(`<script>${code}</script>`);

export const joined = (parts: readonly Part[], separator: string): Part =>
  parts.map((part, index) => [index > 0 && separator, part]);

/** A doc comment, with its paragraphs and its code spans. */
export function prose(text: string | undefined): Part {
  const spans = (paragraph: string): Part =>
    paragraph.split(/`([^`]+)`/).map((piece, index) => (index % 2 === 1 ? html`<code>${piece}</code>` : piece));
  return text?.split(/\n\s*\n/).map((paragraph) => html`<p>${spans(paragraph)}</p>`);
}
