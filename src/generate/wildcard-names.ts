import type { Place } from '../resolve/place';
import { CLOSED_LABEL } from '../resolve/shape';

/** For each key on the way from the root to a place, its `$name`, or undefined if it is a fixed key. */
export type WildcardNames = readonly (string | undefined)[];

/** The author's own name where there is one, made safe for Firebase and unique along its path. */
export function nameWildcard({ captureNames, typeNames }: Place, above: WildcardNames): string {
  const wanted = captureNames[0] ?? typeNames[0] ?? CLOSED_LABEL;
  const safe = /^\$[A-Za-z_]\w*$/.test(wanted)
    ? wanted
    : `$${wanted.slice(1).replace(/\W/g, '_').replace(/^\d/, '_$&')}`;
  let name = safe;
  for (let suffix = 2; above.includes(name); suffix++) name = `${safe}_${suffix}`;
  return name;
}
