import { chainOf, type Expr, isLiteral, someWithin } from '../rules/expression';
import { SNAPSHOT } from '../rules/value-type';
import { type Address, addressOf, isFixed, valueAddress } from './address';
import { comparedWithCaller, isSignedInTest, mentionsAuth, ownExistence, sidesOf } from './atoms';
import { childSite, rootSite, type Site } from './site';

interface Validation {
  readonly condition: Expr;
  readonly site: Site;
}

function validationsAt(site: Site): Validation[] {
  const { validate } = site.node;
  return validate ? chainOf('&&', validate.expression).map((condition) => ({ condition, site })) : [];
}

/** The nodes whose rules govern an address, from the root, for as far as there are any. */
function sitesAlong({ root }: Site, { steps }: Address): Site[] {
  let site = rootSite(root);
  const sites = [site];
  for (const step of steps) {
    const named = site.node.children.get(step);
    const below = named ? { name: step, node: named } : site.node.wildcard;
    if (!below) break;
    site = childSite(site, below.name, below.node);
    sites.push(site);
  }
  return sites;
}

function mayBeSame(a: Address | undefined, b: Address): boolean {
  return (
    a?.steps.length === b.steps.length && a.steps.every((step, depth) => step === b.steps[depth] || !isFixed(step))
  );
}

/** Whether some validation on the way to a field may keep a writer from setting it as they like. */
export function isGuarded(field: Address, from: Site): boolean {
  return sitesAlong(from, field)
    .flatMap(validationsAt)
    .some(({ condition, site }) => {
      const own = ownExistence(condition, site);
      if (isLiteral(condition, false) || (own?.time === 'old' && !own.exists)) return true;
      if (mentionsAuth(condition))
        return !isSignedInTest(condition) && comparedWithCaller(condition, site)?.time !== 'new';
      return tiesDown(condition, site, field);
    });
}

/** Whether a condition looks at the field's old value, or makes its new one equal to a key or to other data. */
export function tiesDown(condition: Expr, site: Site, field: Address): boolean {
  return someWithin(condition, (part) => {
    const address = part.type === SNAPSHOT ? addressOf(part, site) : undefined;
    if (address?.time === 'old' && mayBeSame(address, field)) return true;
    return sidesOf(part, '==').some(
      ([side, other]) => mayBeSame(valueAddress(side, site), field) && other.kind !== 'literal' && !mentionsAuth(other),
    );
  });
}

/** Whether the field's own validation lists its values, and `wanted` is not among them. */
export function excludesValue(field: Address, wanted: Expr, from: Site): boolean {
  const site = sitesAlong(from, field)[field.steps.length];
  return (site ? validationsAt(site) : []).some(({ condition }) =>
    chainOf('||', condition).every((option) =>
      sidesOf(option, '==').some(
        ([, value]) => value.kind === 'literal' && wanted.kind === 'literal' && value.value !== wanted.value,
      ),
    ),
  );
}
