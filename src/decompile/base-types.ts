// Moves the fields that several records have in common into a type that they extend.

import { printTree } from '../format/layout';
import type { Property, Statement, TypeDeclaration, TypeMember } from '../syntax/tree';
import * as build from './nodes';
import type { Notes } from './rewrite';
import type { TypeNames } from './type-names';

interface RecordType {
  readonly declaration: TypeDeclaration;
  readonly members: readonly TypeMember[];
  readonly size: number;
  /** The properties that could move, by their text. */
  readonly fields: ReadonlyMap<string, Property>;
}

/** Fewer say nothing about what the records are. */
const FEWEST_FIELDS = 4;

export function shareFields(statements: readonly Statement[], names: TypeNames, notes: Notes): Statement[] {
  const waiting = new Set(statements.flatMap((statement) => recordOf(statement, notes) ?? []));
  const replacements = new Map<Statement, Statement[]>();
  for (const first of waiting) {
    waiting.delete(first);
    const common = [...waiting]
      .map((other) => ({ other, texts: [...first.fields.keys()].filter((text) => other.fields.has(text)) }))
      .filter(({ other, texts }) => isMostOf(first, texts) && isMostOf(other, texts))
      .reduce<string[]>((most, { texts }) => (texts.length > most.length ? texts : most), []);
    if (common.length === 0) continue;
    const family = [first, ...waiting].filter(
      (record) => isMostOf(record, common) && common.every((text) => record.fields.has(text)),
    );
    const commonIn = ({ fields }: RecordType): Property[] => common.flatMap((text) => fields.get(text) ?? []);
    const whole = family.find(({ members }) => members.length === common.length);
    const preferred = `${first.declaration.name.name}Base`;
    const name = whole?.declaration.name.name ?? names.nameFor(preferred, [], preferred).name;
    for (const record of family) {
      waiting.delete(record);
      if (record === whole) continue;
      const { declaration, members } = record;
      const moved = new Set<TypeMember>(commonIn(record));
      const own = members.filter((member) => !moved.has(member));
      const derived = build.type(declaration.name.name, [build.namedType(name)], own);
      const base = record === first && !whole ? [build.type(name, [], commonIn(first))] : [];
      for (const type of base) notes.set(type, { comments: [], hasBlankLine: true });
      notes.set(derived, notes.get(declaration) ?? { comments: [], hasBlankLine: true });
      replacements.set(declaration, [...base, derived]);
    }
  }
  return statements.flatMap((statement) => replacements.get(statement) ?? statement);
}

function isMostOf({ size }: RecordType, fields: readonly string[]): boolean {
  return fields.length >= FEWEST_FIELDS && fields.length * 2 > size;
}

function recordOf(declaration: Statement, notes: Notes): RecordType | undefined {
  if (declaration.kind !== 'type' || declaration.bases.length > 0) return undefined;
  const members = declaration.body?.members ?? [];
  const properties = members.flatMap((member) => (member.kind === 'property' && !member.key.isWildcard ? member : []));
  // Fields move only together with equal comments, so none is lost.
  const textOf = (property: Property): string => printTree(build.file([build.type('_', [], [property])]), notes);
  const fields = new Map(properties.map((property) => [textOf(property), property]));
  return fields.size >= FEWEST_FIELDS ? { declaration, members, size: properties.length, fields } : undefined;
}
