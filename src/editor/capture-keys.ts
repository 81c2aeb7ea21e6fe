// Finds the wildcards in the source that gave a key the name under which it was bound.

import type { Target } from '../bind/bound';
import { shapesOf } from '../bind/target';
import type { Span } from '../diagnostics/source';
import { namesOf } from '../resolve/keys';
import type { PathScope, Place } from '../resolve/place';
import type { Key, Property } from '../syntax/tree';
import type { Cursor } from './cursor';

export function isProperty(span: Span): span is Property {
  return 'kind' in span && span.kind === 'property';
}

export function captureKeys(name: string, target: Target, path: PathScope | undefined, cursor: Cursor): Key[] {
  const answers = (key: Key): boolean => key.isWildcard && namesOf(key).includes(name);
  const keysOf = (spans: readonly Span[]): Key[] =>
    spans
      .filter(isProperty)
      .map(({ key }) => key)
      .filter(answers);
  const own = path?.captures.find(({ depth }) => depth === target.depth)?.key;
  if (own && answers(own)) return [own];
  const around = path && target.depth > path.depth ? keysOf(cursor.nodes).at(-1) : undefined;
  if (around) return [around];

  // The name is borrowed from a type or from another statement. `/$id` can borrow `id`, and then needs both to agree.
  const wildcards = target.parent ? shapesOf(target.parent).flatMap(({ wildcard }) => wildcard ?? []) : [];
  const properties = keysOf([...wildcards, ...(target.place?.layers ?? [])].map(({ span }) => span));
  if (properties.length > 0 && path && target.depth > path.depth) return properties;
  const segments = (target.place ? pathsThrough(target.place) : []).flatMap(({ captures }) =>
    captures.filter(({ depth, key }) => depth === target.depth && answers(key)).map(({ key }) => key),
  );
  return [...(own?.name === `$${name}` ? [own] : []), ...new Set(segments), ...properties];
}

function pathsThrough({ layers, children, wildcard }: Place): PathScope[] {
  const below = [...children.values(), ...(wildcard ? [wildcard] : [])];
  return [...layers.map(({ path }) => path), ...below.flatMap(pathsThrough)];
}
