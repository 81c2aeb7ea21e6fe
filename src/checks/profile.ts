// A caller who has signed up and filled in a profile, and is nobody special otherwise.

import { requiredChildren } from '../lint/address';
import type { Caller } from '../prove/encode/caller';
import { keysOf, type Path } from '../prove/encode/paths';
import type { Formula } from '../prove/logic/formula';
import { type Term, textIn } from '../prove/logic/terms';
import type { Question } from '../prove/question';
import { rootSite, sitesFrom } from '../rules/site';
import { nodeFor, type RuleNode } from '../rules/tree';
import { wordsIn } from './conditions';
import { stranger } from './standing';
import { trustsAt } from './trust';

/** A path that comes by way of `parent()` counts as the one that it leads to. */
function isOnTheWay(path: Path, to: Path | undefined): boolean {
  return to !== undefined && ((to.usually ?? to) === (path.usually ?? path) || isOnTheWay(path, to.parent));
}

/**
 * A stranger, except that something may be stored on the way to `held`, with the fields that validation requires there.
 * A required field that access depends on holds nothing that could stand for a permission.
 */
export function profileHolder(question: Question, rules: RuleNode, held: () => Path | undefined): Caller {
  const { formula: f, make } = question;
  const isRequired = (path: Path): boolean => {
    const { parent, key } = path.usually ?? path;
    const node = parent && nodeAt(parent, rules);
    const name = key && textIn(key);
    if (!parent || !node || name === undefined || !requiredChildren(node)?.includes(name)) return false;
    return isHeld(parent);
  };
  const isHeld = (path: Path | undefined): boolean =>
    path !== undefined && (isOnTheWay(path, held()) || isRequired(path));
  // An object has some child. If that is one which a rule reads, it is limited under its own name.
  const isFiller = (path: Path): boolean => question.start.someChildren.has(path) && isHeld(path.parent);
  const isOwn = (path: Path): boolean => isHeld(path) || isFiller(path);
  // A write may come to the profile by unknown keys, which make another path to the same place.
  const caller = stranger(question, (path) =>
    isOwn(path)
      ? f.true
      : f.any(
          [...question.start.values.keys()]
            .filter((own) => isAlike(path, own) && isOwn(own))
            .map((own) => hasSameKeys(f, path, own)),
        ),
  );
  const words = wordsOfAccess(rules);
  const decidesAccess = ({ key }: Path): boolean => words.has((key && textIn(key)) ?? '');
  question.always(() => {
    const marks = f.fixedTexts().filter((text) => words.has(textIn(text) ?? ''));
    for (const [path, value] of question.start.values) {
      if (isOnTheWay(path, held()) || !isRequired(path) || !decidesAccess(path)) continue;
      const isBlank = f.or(make.is(value, 'null', 'false', 'string', 'object'), make.equal(value, make.constant(0)));
      f.demand(f.and(isBlank, f.not(f.any(marks.map((text) => make.equal(value, make.string(text)))))));
    }
  });
  return caller;
}

/** Whether the two are equally deep, and differ in no fixed key. */
function isAlike(a: Path, b: Path): boolean {
  if (!a.parent || !b.parent) return a === b;
  return (a.key === b.key || a.key?.form !== 'constant' || b.key?.form !== 'constant') && isAlike(a.parent, b.parent);
}

function hasSameKeys(f: Formula, a: Path, b: Path): Term {
  const others = keysOf(b);
  return f.all(keysOf(a).map((key, depth) => f.equal(key, others[depth] ?? key)));
}

function nodeAt({ parent, key }: Path, rules: RuleNode): RuleNode | undefined {
  if (!parent || !key) return rules;
  const [above, name] = [nodeAt(parent, rules), textIn(key)];
  return above && (name === undefined ? above.wildcard?.node : nodeFor(above, name));
}

const knownWords = new WeakMap<RuleNode, ReadonlySet<string>>();

/** The keys and values that write rules, and lookups of the caller, mention. */
function wordsOfAccess(rules: RuleNode): ReadonlySet<string> {
  const words =
    knownWords.get(rules) ??
    new Set(
      sitesFrom(rootSite(rules))
        .flatMap((site) => [site.node.write?.written ?? [], trustsAt(site).map(({ test }) => test)].flat())
        .flatMap(wordsIn)
        .flatMap((word) => [word, ...word.split('/')]),
    );
  knownWords.set(rules, words);
  return words;
}
