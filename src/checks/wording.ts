// Words that several checks share.

import { type Site, showSite } from '../rules/site';
import { isClosed } from '../rules/tree';
import { looksLikeJson } from '../syntax/parse';

/** What is lost if the site is deleted or replaced: the worst that can truly be said. */
export function extentOf(site: Site): string {
  if (!site.parent) return 'the whole database';
  if (site.node.wildcard && !isClosed(site.node)) return `all of ${showSite(site)} at once`;
  return site.path.some((key) => key.startsWith('$')) ? `any ${showSite(site)}` : showSite(site);
}

/** A help text, in the language that the rules were written in. */
export function inOwnWords({ root }: Site, bolt: string, json: string): string {
  return looksLikeJson(root.origin.source.text) ? json : bolt;
}

/** The innermost wildcard at or above the site, or else the site itself. */
export function recordOf(site: Site): Site {
  let record: Site | undefined = site;
  while (record && !record.path.at(-1)?.startsWith('$')) record = record.parent;
  return record ?? site;
}
