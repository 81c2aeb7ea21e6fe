// What a write or an update does to the data.

import { InvalidRequest, isRecord, readPath, showPath, ValueReader } from './input';
import { type DataNode, nodeAt, setAt, withPriority } from './store';

export interface Changes {
  readonly root: DataNode | undefined;
  /** Each place that is written needs a grant of its own. */
  readonly targets: readonly (readonly string[])[];
}

export function applyWrite(
  root: DataNode | undefined,
  path: string,
  value: unknown,
  priority: unknown,
  now: number,
): Changes {
  const keys = readPath(path, 'write');
  const reader = new ValueReader(now, root);
  if (keys.at(-1) === '.priority') return applyEach(root, [{ keys, value }], reader);
  const node = reader.read(value, keys);
  const written = priority === undefined ? node : withPriority(node, reader.readPriority(priority, keys));
  return { root: setAt(root, keys, written), targets: [keys] };
}

export function applyUpdate(root: DataNode | undefined, path: string, patch: unknown, now: number): Changes {
  const base = showPath(readPath(path, 'read'));
  if (!isRecord(patch) || Array.isArray(patch))
    throw new InvalidRequest(`The update at ${base} must be an object of paths and their values.`);
  const entries = Object.entries(patch).map(([relative, value]) => {
    return { keys: readPath(`${base === '/' ? '' : base}/${relative}`, 'write'), value };
  });
  const paths = entries.map(({ keys }) => ['', ...keys, ''].join('/')).sort();
  for (const [position, inner] of paths.entries()) {
    const outer = paths[position - 1];
    if (outer === undefined || !inner.startsWith(outer)) continue;
    throw new InvalidRequest(
      `The update writes both ${outer.slice(0, -1) || '/'} and ${inner.slice(0, -1) || '/'}, and one contains the other.`,
    );
  }
  return applyEach(root, entries, new ValueReader(now, root));
}

function applyEach(
  before: DataNode | undefined,
  entries: readonly { keys: string[]; value: unknown }[],
  reader: ValueReader,
): Changes {
  let root = before;
  const values = entries
    .filter(({ keys }) => keys.at(-1) !== '.priority')
    .map(({ keys, value }) => ({ keys, node: reader.read(value, keys) }));
  // Deletions come last, so that a node which loses one child and gains another keeps its priority.
  for (const { keys, node } of values) if (node) root = setAt(root, keys, node);
  for (const { keys, node } of values) if (!node) root = setAt(root, keys, node);
  const targets = entries.map(({ keys, value }) => {
    if (keys.at(-1) !== '.priority') return keys;
    const owner = keys.slice(0, -1);
    root = setAt(root, owner, withPriority(nodeAt(root, owner), reader.readPriority(value, owner)));
    return owner;
  });
  return { root, targets };
}
