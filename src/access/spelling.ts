// Spells places and values for a person: a field of the place in hand as `owner`, and anything else by its whole path.

import { type Address, addressOf, depthOfKey, isAt, liesWithin } from '../rules/address';
import { type Expr, type InlinedCall, stringOf, variable } from '../rules/expression';
import { printExpression } from '../rules/print-expression';
import { receiverOf } from '../rules/recognise';
import type { Site } from '../rules/site';
import { BOOLEAN, SNAPSHOT } from '../rules/value-type';
import { rewrite, someWithin } from '../rules/walk';

/** Names for what is too long to stand in a row. One name never has two meanings. */
export class Legend {
  /** Each name, with its meaning. */
  readonly entries = new Map<string, string>();
  private readonly meanings = new Map<string, string[]>();

  /** With no name, it gets a number. */
  nameFor(meaning: string, name = ''): string {
    const known = this.meanings.get(name) ?? [];
    if (!known.includes(meaning)) known.push(meaning);
    this.meanings.set(name, known);
    const number = known.indexOf(meaning) + 1;
    const label = name === '' ? `[${number}]` : number > 1 ? `${name}#${number}` : name;
    this.entries.set(label, meaning);
    return label;
  }
}

export class Spelling {
  /** With no legend, everything is spelt out where it stands. */
  constructor(
    readonly site: Site,
    readonly legend?: Legend,
    private readonly isRelative = site.parent !== undefined,
  ) {}

  /** For the legend, where no place is in hand. */
  absolute(): Spelling {
    return new Spelling(this.site, this.legend, false);
  }

  expression(expr: Expr): string {
    const named = rewrite(expr, (part) => {
      if (part.kind === 'invalid') return variable('<a failure>', part.origin);
      const depth = depthOfKey(part);
      if (depth !== undefined) return variable(this.wildcard(depth), part.origin);
      const snapshot = receiverOf(part, 'val') ?? part;
      const address = snapshot.type === SNAPSHOT ? addressOf(snapshot) : undefined;
      return address && variable(this.value(address), part.origin);
    });
    return printExpression(named);
  }

  /** For one side of a comparison. */
  operand(expr: Expr): string {
    const isLoose = ['conditional', 'logical'].includes(expr.kind) || (expr.kind === 'binary' && expr.type === BOOLEAN);
    return isLoose ? `(${this.expression(expr)})` : this.expression(expr);
  }

  /** Whether it is the place in hand, and not a field of it. */
  isHere({ keys }: Address): boolean {
    return this.isRelative && isAt(keys, this.site);
  }

  /** Without its time. */
  place(keys: readonly Expr[]): string {
    if (!this.isNear(keys)) return `/${this.path(keys)}`;
    return keys.length > this.site.path.length ? `\`${this.path(keys.slice(this.site.path.length))}\`` : 'the value';
  }

  path(keys: readonly Expr[]): string {
    return keys.map((key) => this.key(key)).join('/');
  }

  call({ name, args }: InlinedCall): string {
    return `${name}(${args.map((arg) => (typeof arg === 'number' ? this.wildcard(arg) : (arg ?? '…'))).join(', ')})`;
  }

  private isNear(keys: readonly Expr[]): boolean {
    return this.isRelative && liesWithin(keys, this.site);
  }

  /** One that a deeper wildcard of the same name hides is told apart by its position. */
  private wildcard(depth: number): string {
    const { path } = this.site;
    const name = path[depth] ?? `$${depth}`;
    return name.startsWith('$') && path.includes(name, depth + 1) ? `${name}#${depth + 1}` : name;
  }

  private value(address: Address): string {
    if (address.time === 'old') return this.place(address.keys);
    return this.isHere(address) ? 'the new value' : `new ${this.place(address.keys)}`;
  }

  private key(key: Expr): string {
    const text = stringOf(key);
    // Such text is no valid key, and must not look like a wildcard or a lookup.
    if (text !== undefined) return /[$[{]/.test(text) ? printExpression(key) : text;
    if (depthOfKey(key) !== undefined) return this.expression(key);
    if (key.kind === 'binary' && stringOf(key.left) === '') return this.key(key.right);
    const spelt = this.expression(key);
    const isLookup = someWithin(key, ({ type }) => type === SNAPSHOT) && spelt.includes('/');
    if (!this.legend || !isLookup) return `{${spelt.replaceAll('`', '')}}`;
    const { call } = key.origin;
    return this.legend.nameFor(this.absolute().expression(key), call && this.call(call));
  }
}
