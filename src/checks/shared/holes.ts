// Where a hole stands, what it shares its cause with, and how much harm it does.

import type { Test } from '../../access/demands';
import type { Way } from '../../access/model';
import { Spelling } from '../../access/spelling';
import { phrasesOf } from '../../access/words';
import { contains, type Span } from '../../diagnostics/source';
import type { Deed } from '../../prove/plot/plot';
import type { Site } from '../../rules/site';
import { isHurdle, ownKeyIn } from './callers';
import type { Survey } from './survey';
import { type Placed, withCondition } from './wording';

export const WRITES: readonly Deed[] = ['create', 'update', 'overwrite', 'delete'];

/** What an attacker gets. The least comes first. */
const GAINS = ['a false name', 'a record', 'private data', 'all records', 'a role', 'everything'] as const;
export type Gain = (typeof GAINS)[number];

/** It comes after every hole, and before what other checks say of the same rule. */
export const LOST_ACCESS = 0.5;

export function harmOf(gain: Gain, { caller, demands }: Way): number {
  return (
    2 +
    2 * GAINS.indexOf(gain) +
    (demands.some((demand) => isHurdle(demand) && ownKeyIn(demand) === undefined) ? -1 : Number(caller !== 'signed in'))
  );
}

export function kindOfDeed(deed: Deed): 'read' | 'write' {
  return deed === 'read' ? 'read' : 'write';
}

/** The conditions of the granting rule that the way goes through. */
export function branchOf(way: Way, kind: 'read' | 'write', survey: Survey): Test[] {
  return survey.testsAt(way.grant, kind).filter(({ origin }) => way.spans.includes(origin));
}

/** The statement that grants the way. Without a `culprit`, the last condition that it needs is shown. */
export function blame(way: Way, kind: 'read' | 'write', survey: Survey, culprit?: Span): Placed {
  const origins = way.grant.node[kind]?.origins ?? [way.grant.node.origin];
  const branch = branchOf(way, kind, survey).map(({ origin }) => origin);
  const condition = culprit ?? branch.findLast(({ implied }) => !implied);
  const holding = (parts: readonly (Span | undefined)[]): Span | undefined =>
    origins.find((origin) => parts.some((part) => part && contains(origin, part)));
  return withCondition(holding([condition]) ?? holding(branch) ?? origins[0], condition);
}

/** Equal for ways that ask the same of their own places. */
export function causeOf(way: Way, site: Site): string {
  const asked = phrasesOf(
    { ...way, demands: way.demands.filter(({ rule }) => rule.kind !== 'validate') },
    new Spelling(site),
  );
  return [way.caller, ...asked.map(({ text }) => text)].join();
}

/** Equal for tests that ask the same of their own places, however they are spelt. */
export function causeOfTest({ expr, rule }: Test): string {
  return new Spelling(rule.site).expression(expr);
}
