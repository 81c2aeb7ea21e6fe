// Puts the types and rules of all path statements on one tree of places.

import type { Budget } from '../diagnostics/limits';
import type { Reporter } from '../diagnostics/reporter';
import { quote, type Span } from '../diagnostics/source';
import { MAX_DATA_DEPTH } from '../rules/keys';
import type { FunctionDeclaration, Key, PathStatement } from '../syntax/tree';
import { collectDefinitions, type Definitions, isHiddenByBuiltIn, reportDuplicate } from './definitions';
import { checkKey, namesOf } from './keys';
import { type Capture, type Layer, type PathScope, Place } from './place';
import type { Program } from './program';
import { holdsOnlyPromises, type PathPromises, promisesAmong } from './promises';
import { readonlyTerms } from './readonly';
import { methodNamed, methodsOf, ruleTerms } from './rule-methods';
import { areDisjoint, BUILT_IN_TYPES, distinct, type Field, Kind, type Shape, shapeOf } from './shape';
import { TRUE } from './term';
import { TypeResolver } from './types';

/** A program with its types resolved and its statements merged into one tree of places. */
export interface Schema {
  readonly program: Program;
  readonly definitions: Definitions;
  readonly root: Place;
  readonly types: TypeResolver;
  /** The methods of all path statements. */
  readonly pathMethods: readonly FunctionDeclaration[];
  readonly promises: readonly PathPromises[];
}

/** A place costs about this many times the memory and time of one node of an expression. */
const STEPS_PER_PLACE = 8;

export function resolveSchema(program: Program, reporter: Reporter, budget: Budget): Schema {
  const definitions = collectDefinitions(program.statements, reporter);
  warnOfBuiltInNames(definitions, reporter);
  const types = new TypeResolver(definitions, reporter, budget);
  const paths = program.statements.filter((statement) => statement.kind === 'path');
  const builder = new SchemaBuilder(types, reporter, budget);
  const root = new Place(undefined, undefined, paths[0] ?? program.files[0].source.span(0));
  for (const statement of paths) builder.add(statement, root, []);
  builder.guardReadonlyFields();
  builder.warnOfClosedTypes();
  return { program, definitions, root, types, pathMethods: builder.methods, promises: builder.promises };
}

function warnOfBuiltInNames({ types, values }: Definitions, reporter: Reporter): void {
  for (const name of ['prior', 'key']) {
    const own = values.get(name);
    if (own?.kind !== 'function' || !isHiddenByBuiltIn(own)) continue;
    reporter.warning({
      code: 'built-in-name',
      span: own.name,
      message: `\`${name}\` is a built-in function, so this one is never used.`,
      help: 'Give it another name.',
    });
  }
  for (const name of [...BUILT_IN_TYPES.keys(), 'Map']) {
    const span = types.get(name)?.name;
    const outcome = name === 'Map' ? 'so this one is never used' : 'and this one takes its place';
    if (span)
      reporter.warning({
        code: 'built-in-name',
        span,
        message: `\`${name}\` is a built-in type, ${outcome}.`,
        help: 'Give it another name.',
      });
  }
}

class SchemaBuilder {
  readonly methods: FunctionDeclaration[] = [];
  readonly promises: PathPromises[] = [];
  private readonly shapes = new Map<PathStatement, Shape | undefined>();
  /** The captures and maps that expect a wildcard to hold something. */
  private readonly openings: { place: Place; span: Span }[] = [];
  private readonly withReadonlyFields: { place: Place; layer: Layer }[] = [];

  constructor(
    private readonly types: TypeResolver,
    private readonly reporter: Reporter,
    private readonly budget: Budget,
  ) {}

  add(statement: PathStatement, outer: Place, outerCaptures: readonly Capture[]): void {
    if (!this.shapes.has(statement)) this.resolveTypes(statement);
    const isApart = holdsOnlyPromises(statement);
    const captures = outerCaptures.slice();
    let place: Place | undefined = isApart ? outer.detached() : outer;
    for (const key of statement.segments) {
      place = this.descend(place, key, captures);
      if (!place) return;
    }
    const path: PathScope = { statement, depth: place.depth, captures };
    const type = this.shapes.get(statement);
    if (type && statement.type)
      this.put(place, { shape: type, path, keyNames: undefined, above: undefined, span: statement.type, isType: true });

    const members = statement.body?.members ?? [];
    const own = promisesAmong(members, this.reporter);
    if (own.length > 0 || type?.promises.length) this.promises.push({ path, keys: place.keys(), own, type });
    const methods = methodsOf(members, this.reporter);
    const { validate, read, write } = ruleTerms(methods, this.reporter);
    const index = methodNamed(methods, 'index');
    const indexes = index && [{ method: index, onParent: false }];
    const rules = shapeOf({ validate: type ? validate : [TRUE, ...validate], read, write, indexes });
    const span = statement.segments.at(-1) ?? statement;
    place.add({ shape: rules, path, keyNames: undefined, above: undefined, span, isType: false });
    for (const method of methods) this.methods.push(method);
    for (const member of members) if (member.kind === 'path') this.add(member, place, captures);
  }

  guardReadonlyFields(): void {
    for (const { place, layer } of this.withReadonlyFields) {
      const shape = shapeOf({ validate: readonlyTerms(place, layer.shape.readonlyFields, this.reporter) });
      this.budget.spend(shape.size, layer.span);
      place.add({ ...layer, shape, above: undefined, isType: false });
    }
  }

  warnOfClosedTypes(): void {
    for (const { place, span } of this.openings) {
      if (place.closedBy) {
        this.reporter.warning({
          code: 'closed-type',
          span,
          message: `Nothing can be written under ${quote(span)}: the type above it allows only its own properties.`,
          notes: [{ message: 'that type is here', span: place.closedBy }],
          help: 'To allow other keys, add a wildcard property such as `{key}: Any` to that type.',
        });
      }
    }
  }

  /** Inner statements first: that is the order in which firebase-bolt numbers the wildcards of maps. */
  private resolveTypes(statement: PathStatement): void {
    for (const member of statement.body?.members ?? []) if (member.kind === 'path') this.resolveTypes(member);
    this.shapes.set(statement, statement.type && this.types.resolve(statement.type));
  }

  private descend(from: Place, key: Key, captures: Capture[]): Place | undefined {
    checkKey(key, this.reporter);
    const place = this.open(from, key.isWildcard ? undefined : key.name, key);
    if (!place) return undefined;
    if (!key.isWildcard) {
      if (key.name.includes('{') && key.source.text[key.start] !== '[') this.warnOfBraces(key);
      return place;
    }
    const earlier = captures.find((capture) => capture.key.name === key.name);
    if (earlier) reportDuplicate(key, earlier.key, this.reporter);
    const names = namesOf(key);
    captures.push({ key, names, depth: place.depth });
    place.captureNames = addNames(place.captureNames, names);
    this.openings.push({ place, span: key });
    return place;
  }

  private open(parent: Place, key: string | undefined, span: Span): Place | undefined {
    this.budget.spend(STEPS_PER_PLACE, span);
    if (parent.depth < MAX_DATA_DEPTH) return parent.open(key, span);
    const message = `This lies more than ${MAX_DATA_DEPTH} keys deep, where Firebase stores nothing.`;
    this.reporter.error({ code: 'too-deep', span, message, help: 'Move this data nearer to the root.' });
    return undefined;
  }

  private put(place: Place, layer: Layer): void {
    if (place.layers.length > 0) this.checkAgreement(place, layer);
    place.add(layer);
    const { fields, wildcard, readonlyFields } = layer.shape;
    if (readonlyFields.length > 0) this.withReadonlyFields.push({ place, layer });
    if (fields.size > 0)
      for (const [key, field] of fields) this.putField(this.open(place, key, field.span), field, layer);
    // At the deepest level there are no other keys to deny.
    if (!wildcard || (wildcard.isClosed && place.depth === MAX_DATA_DEPTH)) return;
    const others = this.open(place, undefined, wildcard.span);
    if (others && wildcard.isClosed) others.closedBy = wildcard.span;
    else if (others) this.openings.push({ place: others, span: wildcard.span });
    this.putField(others, wildcard, layer);
  }

  private putField(place: Place | undefined, { shape, span, names }: Field, above: Layer): void {
    if (!place) return;
    if (names.length > 0) place.typeNames = addNames(place.typeNames, names);
    const keyNames = names.length > 0 ? { depth: place.depth, names, outer: above.keyNames } : above.keyNames;
    this.put(place, { shape, path: above.path, keyNames, above, span, isType: true });
  }

  private checkAgreement(place: Place, { shape, span, path }: Layer): void {
    this.budget.spend(place.layers.length >> 4, span);
    const types = place.layers.filter((earlier) => earlier.isType);
    const common = types.reduce(
      (kinds, earlier) => (earlier.shape.kinds & Kind.any ? kinds & earlier.shape.kinds : kinds),
      Kind.any | 0,
    );
    const isLeftOut = common !== 0 && (shape.kinds & Kind.any) !== 0 && (common & shape.kinds) === 0;
    const rival = types.find((earlier) => areDisjoint(earlier.shape, shape)) ?? (isLeftOut ? types.at(-1) : undefined);
    if (!rival) return;
    const at = path.statement.type ?? span;
    const fault = {
      code: 'conflicting-types',
      span: at,
      message: `${at === span ? 'This place' : `The place of ${quote(span)}`} already has another type, and no value can have both.`,
      notes: [{ message: 'the other type is given here', span: rival.span }],
      help: 'Every statement for one place must hold. For either type, write one statement with a union: `A | B`.',
    } as const;
    if (shape.kinds & rival.shape.kinds & Kind.null) this.reporter.warning(fault);
    else this.reporter.error(fault);
  }

  private warnOfBraces(key: Key): void {
    this.reporter.warning({
      code: 'literal-braces',
      span: key,
      message: `${quote(key)} is not a capture: it matches only a key with those very braces in it.`,
      help: 'A capture is a whole key with a plain name, such as `{userId}`.',
    });
  }
}

function addNames(known: readonly string[], names: readonly string[]): readonly string[] {
  return known.length === 0 ? names : distinct([...known, ...names]);
}
