// Lists the rules that two rule trees spell differently.

import { areSpeltAlike, sharedPlaces, showPlace } from './side-by-side';
import { RULE_KINDS, type RuleNode } from './tree';

export interface Difference {
  /** Such as `/posts/$id/.write`. */
  readonly at: string;
  readonly first: string | undefined;
  readonly second: string | undefined;
}

/** Layout, the order of keys and the names of wildcards make no difference. */
export function compareRules(first: RuleNode, second: RuleNode): Difference[] {
  return sharedPlaces(first, second).flatMap((place) => {
    const [a, b] = [place.first.node, place.second.node];
    const at = (key: string): string => `${showPlace(place).replace(/\/$/, '')}/${key}`;
    const differences = RULE_KINDS.flatMap((kind): Difference[] => {
      const [ours, theirs] = [a?.[kind], b?.[kind]];
      const isSame = ours && theirs ? areSpeltAlike(place, ours, theirs) : ours === theirs;
      return isSame ? [] : [{ at: at(`.${kind}`), first: ours?.text, second: theirs?.text }];
    });
    const [ours, theirs] = [a, b].map((node) =>
      node?.indexes.length ? JSON.stringify(node.indexes.toSorted()) : undefined,
    );
    return ours === theirs ? differences : [...differences, { at: at('.indexOn'), first: ours, second: theirs }];
  });
}
