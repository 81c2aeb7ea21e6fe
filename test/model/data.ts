// Stored data as plain JSON, where null is absence.

export const isObject = (value) => typeof value === 'object' && value !== null;

export const keysOf = (path) => path.split('/').filter((key) => key !== '');

export const valueAt = (data, keys) =>
  keys.reduce((value, key) => (isObject(value) && Object.hasOwn(value, key) ? value[key] : null), data);

/** As Firebase stores it: with no nulls and no empty objects. */
export function stored(value) {
  if (!isObject(value)) return value ?? null;
  const entries = Object.entries(value)
    .map(([key, child]) => [key, stored(child)])
    .filter(([, child]) => child !== null);
  return entries.length > 0 ? Object.fromEntries(entries) : null;
}

export function replaced(data, [key, ...below], value) {
  if (key === undefined) return stored(value);
  const child = replaced(valueAt(data, [key]), below, value);
  if (isObject(data)) return stored({ ...data, [key]: child });
  return child === null ? data : { [key]: child };
}

/** Whether one path is the other, or lies inside it. */
export const overlap = (one, other) => one.every((key, depth) => depth >= other.length || key === other[depth]);
