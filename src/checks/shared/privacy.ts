// What looks private, at or below a place.

import type { Way } from '../../access/model';
import { isLiteral } from '../../rules/expression';
import { type Site, sitesFrom } from '../../rules/site';
import { isClosed, type RuleNode, someNode } from '../../rules/tree';
import { hurdlesOf, needsPower, readsKey } from './callers';
import * as names from './names';
import { isEntry, keyOwnerOf, recordsAround } from './ownership';
import type { Survey } from './survey';

export interface PrivateData {
  /** From the root. Wildcards stand as their `$name`. */
  readonly path: readonly string[];
  /** Otherwise an app may well show it to its users, though not to the world. */
  readonly isFromUsersToo: boolean;
}

const isForbidden = (node: RuleNode | undefined): boolean =>
  node?.validate !== undefined && isLiteral(node.validate.expression, false);

/** The most private comes first. */
export function privateDataIn(site: Site, survey: Survey): PrivateData[] {
  const found = sitesFrom(site)
    .filter(({ path, node }) => !path.some(names.isPublic) && !isForbidden(node))
    .flatMap((inner) => [...privateAt(inner, inner === site, survey)]);
  return found.toSorted((a, b) => Number(b.isFromUsersToo) - Number(a.isFromUsersToo));
}

function* privateAt(site: Site, isTop: boolean, survey: Survey): Iterable<PrivateData> {
  const { path, node } = site;
  const [name = '', entry] = [path.at(-1), survey.entryOf(site)];
  const isPlace = entry !== undefined || node.children.size > 0;
  if (isTop ? path.some(names.isPrivatePlace) || names.isPrivateField(name) : isPlace && names.isPrivatePlace(name))
    yield { path, isFromUsersToo: true };
  const isTopLevel = recordsAround(site).length === 0;
  if (isTopLevel && names.isCodeList(name)) yield { path, isFromUsersToo: true };
  // Where the shape is closed, its fields say what it holds.
  if (isTopLevel && names.isPeopleList(name) && !isClosed(entry?.node ?? node)) yield { path, isFromUsersToo: false };

  const writes = survey.model.waysIn(site, 'create').filter(({ demands }) => !demands.some(needsPower));
  const list = path.findLast((key) => !key.startsWith('$')) ?? '';
  if (isEntry(site) && names.isPersonalPlace(list) && isKeptAmongFew(site, writes, survey))
    yield { path, isFromUsersToo: true };
  // What only those in power write is theirs to publish.
  const isPublished =
    writes.length === 0 && !path.some(names.isUserList) && someNode(site.root, ({ write }) => write !== undefined);
  for (const field of isPublished ? [] : survey.fieldsOf(site).filter((each) => !isForbidden(node.children.get(each))))
    if (names.isPrivateField(field) || names.isPersonalField(field))
      yield { path: [...path, field], isFromUsersToo: names.isPrivateField(field) };
}

/** Whether it lies under one user's key, or only the members of one group can write it. */
function isKeptAmongFew(site: Site, writes: readonly Way[], survey: Survey): boolean {
  const [outermost = site] = recordsAround(site);
  const isTied = (way: Way): boolean => hurdlesOf(way).some((hurdle) => readsKey(hurdle, outermost.path.length - 1));
  return (
    keyOwnerOf(outermost, survey) !== undefined || (site !== outermost && writes.length > 0 && writes.every(isTied))
  );
}
