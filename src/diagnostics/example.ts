// An example: stored data and some requests, for a person to read and for the simulator to replay.

export type Json = string | number | boolean | null | JsonObject;

export interface JsonObject {
  readonly [key: string]: Json;
}

export interface ExampleStep {
  readonly auth: JsonObject | null;
  readonly operation: 'read' | 'write' | 'update';
  readonly path: string;
  readonly query?: JsonObject;
  readonly value?: Json;
  readonly allowed: boolean;
}

/** Each step starts from what the allowed ones before it left. */
export interface Example {
  readonly data: Json;
  readonly now: number;
  readonly steps: readonly ExampleStep[];
}

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null;
}

/** The time of an example, where the rules leave it free. It is fixed, so that the same input gives the same example. */
export const USUAL_TIME = 1_800_000_000_000;

const LONGEST_TEXT = 50;

function show(value: Json): string {
  if (isObject(value))
    return `{${Object.entries(value)
      .map(([key, inner]) => `${show(key)}: ${show(inner)}`)
      .join(', ')}}`;
  if (typeof value !== 'string' || value.length <= LONGEST_TEXT) return JSON.stringify(value);
  return `${JSON.stringify(`${value.slice(0, 20)}...`)} (${value.length} characters)`;
}

function holdsSomething(data: Json, path: string): boolean {
  const keys = path.split('/').filter(Boolean);
  return (
    (keys.reduce<Json | undefined>((inner, key) => (isObject(inner) ? inner[key] : undefined), data) ?? null) !== null
  );
}

/** `isStored` says whether anything is at the step's path before it. Deleting nothing is no deletion. */
function describeStep({ auth, operation, path, query, value = null }: ExampleStep, isStored: boolean): string {
  const { uid = null, ...claims } = auth ?? {};
  const name = typeof uid === 'string' && /^\w{1,40}$/.test(uid) ? uid : `the user ${show(uid)}`;
  const who = !auth ? 'a signed-out caller' : Object.keys(claims).length > 0 ? `${name}, with ${show(claims)},` : name;
  if (operation === 'read') return `${who} reads ${path}${query ? ` with the query ${show(query)}` : ''}`;
  if (operation === 'update') return `${who} updates ${path} with ${show(value)}`;
  return value === null && isStored ? `${who} deletes ${path}` : `${who} writes ${show(value)} to ${path}`;
}

/** One line for each thing that matters in it. */
export function describeExample({ data, now, steps }: Example): string[] {
  const isTimed = now !== USUAL_TIME || JSON.stringify([data, steps]).includes(String(now).slice(0, 5));
  const date = new Date(now);
  return [
    ...(isTimed ? [`the time is ${now}${Number.isNaN(date.getTime()) ? '' : ` (${date.toISOString()})`}`] : []),
    ...(data === null ? [] : [`the database holds ${show(data)}`]),
    ...steps.map(
      (step, position) =>
        (position > 0 ? 'then ' : '') + describeStep(step, position > 0 || holdsSomething(data, step.path)),
    ),
  ];
}
