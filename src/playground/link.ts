// A link holds the source and the request in its fragment, which a browser sends to no server.

import { FIELDS, type Fields } from './trial';

export interface Shared {
  readonly source: string;
  readonly fields: Partial<Fields>;
}

export function fragmentFor(source: string, fields: Fields): string {
  return `#${new URLSearchParams([['source', source], ...Object.entries(fields).filter(([, text]) => text !== '')])}`;
}

export function readFragment(fragment: string): Shared | undefined {
  const parameters = new URLSearchParams(fragment.slice(1));
  const source = parameters.get('source');
  if (source === null) return undefined;
  return { source, fields: Object.fromEntries(FIELDS.map((name) => [name, parameters.get(name) ?? ''])) };
}
