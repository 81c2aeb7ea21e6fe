// Builds HTML in which text is always text.

/** Only `html` makes one, so whatever else goes into a page is escaped. */
export class Html {
  constructor(readonly source: string) {}
}

type Content = Html | string | number | false | undefined | readonly Content[];

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function sourceOf(content: Content): string {
  if (content instanceof Html) return content.source;
  if (typeof content === 'object') return content.map(sourceOf).join('');
  return content === false || content === undefined ? '' : escapeHtml(String(content));
}

export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.map((part, position) => part.replace(/\n */g, '') + sourceOf(contents[position])).join(''));
}

/** What stands between backticks becomes code. */
export function prose(text: string): Html {
  return html`${text.split(/`([^`]*)`/).map((part, position) => (position % 2 === 1 ? html`<code>${part}</code>` : part))}`;
}
