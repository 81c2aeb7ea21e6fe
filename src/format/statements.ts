// Lays out paths, types and other declarations.

import { builders } from 'prettier/doc';
import { type Span, textOf } from '../diagnostics/source';
import type {
  Body,
  BoltFile,
  FunctionDeclaration,
  Key,
  Name,
  PathStatement,
  Property,
  Statement,
  TypeExpression,
  TypeMember,
} from '../syntax/tree';
import { childrenOf, type SyntaxNode } from '../syntax/walk';
import { CommentQueue, type Doc, type Preambles } from './comments';
import { ExpressionPrinter, verbatim } from './expressions';
import { CaptureSpelling, spellString } from './spelling';

const { group, hardline, ifBreak, indent, join, line } = builders;

type Item = Statement | Property;

/** Lays out a file: one statement or member to a line, with the author's blank lines between them. */
export class StatementPrinter {
  private readonly comments: CommentQueue;
  private readonly captures: CaptureSpelling;
  private readonly expressions: ExpressionPrinter;

  constructor(
    private readonly file: BoltFile,
    preambles: Preambles,
  ) {
    this.comments = new CommentQueue(file.source, file.comments, preambles);
    this.captures = new CaptureSpelling(file);
    this.expressions = new ExpressionPrinter(this.comments, this.captures);
  }

  print(): Doc {
    const lines = this.lines(this.file.statements, Infinity, true);
    return lines.length > 0 ? [lines, hardline] : '';
  }

  private lines(items: readonly Item[], end: number, isTopLevel: boolean): Doc[] {
    const docs: Doc[] = [];
    let previousEnd: number | undefined;
    const startLine = (start: number): void => {
      if (previousEnd === undefined) return;
      docs.push(this.hasBlankLine(previousEnd, start) ? [hardline, hardline] : hardline);
    };
    const ownLineComments = (limit: number): void => {
      for (const comment of this.comments.takeBefore(limit)) {
        startLine(comment.start);
        docs.push(this.comments.print(comment));
        previousEnd = comment.end;
      }
    };
    for (const [position, item] of items.entries()) {
      ownLineComments(item.start);
      startLine(item.start);
      if (position > 0 && this.comments.hasBlankLineAbove(item)) docs.push(hardline);
      docs.push(this.comments.attached(item));
      // A comment in the middle of a heading has no place there, and moves above it.
      for (const comment of this.comments.takeBefore(headingEnd(item)))
        docs.push(this.comments.print(comment), hardline);
      docs.push(this.item(item, isTopLevel), this.comments.trailing(items[position + 1]?.start ?? end));
      previousEnd = item.end;
    }
    ownLineComments(end);
    return docs;
  }

  private hasBlankLine(from: number, to: number): boolean {
    const between = this.file.source.text.slice(from, to).replace(/\r\n?/g, '\n');
    return /\n[^\S\n]*\n/.test(between.replace(/\/\*[\s\S]*?\*\//g, '_'));
  }

  private item(item: Item, isTopLevel: boolean): Doc {
    switch (item.kind) {
      case 'import':
        return `import ${spellString(item.file)};`;
      case 'constant': {
        const value = this.expressions.print(item.value);
        return group([
          `const ${item.name.name} =`,
          item.value.kind === 'list' ? [' ', value] : indent([line, value]),
          ';',
        ]);
      }
      case 'function':
        return this.function(item);
      case 'path':
        return this.path(item, isTopLevel);
      case 'alias': {
        const heading = `type ${item.name.name}${typeParameters(item.parameters)} =`;
        if (item.type.kind !== 'union-type') return [heading, ' ', this.type(item.type), ';'];
        return group([heading, indent([line, ifBreak('| '), this.unionMembers(item.type.members)]), ';']);
      }
      case 'type': {
        const bases =
          item.bases.length > 0
            ? [
                ' extends ',
                join(
                  ', ',
                  item.bases.map((base) => this.type(base)),
                ),
              ]
            : '';
        return [
          `type ${item.name.name}${typeParameters(item.parameters)}`,
          bases,
          this.block(item.body, item.bases.length > 0),
        ];
      }
      case 'property':
        return [this.property(item), ','];
      case 'broken':
        return verbatim(textOf(item));
    }
  }

  private function({ name, parameters, body, end, isPromise }: FunctionDeclaration): Doc {
    const heading = [isPromise ? 'never ' : '', name.name, '(', this.parameters(parameters), ') {'];
    const opening = this.comments.trailing(body.start);
    // A body that begins with a name `return` would lose it to the keyword.
    const keyword = beginsWithReturn(body) ? 'return ' : '';
    return group([
      heading,
      opening,
      indent([line, keyword, this.expressions.print(body), this.comments.closing(end)]),
      line,
      '}',
    ]);
  }

  /** One to a line if they have comments. */
  private parameters(names: readonly Name[]): Doc {
    const last = names.at(-1);
    const after = /(?:[\s,]|\/\/.*|\/\*[\s\S]*?\*\/)*/y;
    after.lastIndex = last?.end ?? 0;
    const close = last && after.test(last.source.text) ? after.lastIndex : 0;
    if (!this.comments.hasBefore(close)) return names.map(({ name }) => name).join(', ');
    const lines = names.map(({ name, start }, position) => {
      const next = names[position + 1];
      return [
        hardline,
        this.comments.leading(start),
        name,
        next ? [',', this.comments.trailing(next.start)] : this.comments.closing(close),
      ];
    });
    return [indent(lines), hardline];
  }

  private path({ segments, type, body }: PathStatement, isTopLevel: boolean): Doc {
    const keys = segments.map((key) => this.captures.segment(key)).join('/');
    // Without the keyword, `/*` would begin a comment.
    const keyword = isTopLevel || keys.startsWith('*') ? 'path ' : '';
    return [`${keyword}/${keys}`, type ? [' is ', this.type(type)] : '', this.block(body, type !== undefined)];
  }

  private block(body: Body<Item> | undefined, endsWithSemicolon: boolean): Doc {
    if (!body || (body.members.length === 0 && !this.comments.hasBefore(body.end)))
      return endsWithSemicolon ? ';' : ' {}';
    return [' ', this.braces(body)];
  }

  private braces(body: Body<Item>): Doc {
    const opening = this.comments.trailing(body.members[0]?.start ?? body.end);
    const lines = this.lines(body.members, body.end, false);
    return ['{', opening, lines.length > 0 ? indent([hardline, lines]) : '', hardline, '}'];
  }

  private property({ key, isOverride, isReadonly, isOptional, type }: Property): Doc {
    return [
      isOverride ? 'override ' : '',
      isReadonly ? 'readonly ' : '',
      propertyKey(key),
      isOptional ? '?: ' : ': ',
      this.type(type),
    ];
  }

  private type(type: TypeExpression): Doc {
    return [this.comments.leading(type.start), this.bareType(type)];
  }

  private bareType(type: TypeExpression): Doc {
    switch (type.kind) {
      case 'named-type':
        return [
          type.name.name,
          type.args.length > 0
            ? [
                '<',
                join(
                  ', ',
                  type.args.map((arg) => this.type(arg)),
                ),
                '>',
              ]
            : '',
        ];
      case 'literal-type':
        return verbatim(spellString(type));
      case 'collection-type':
        return [this.type(type.element), '[]'];
      case 'type-group':
        return ['(', this.type(type.inner), ')'];
      case 'union-type':
        return group(indent(this.unionMembers(type.members)));
      case 'inline-type':
        return [type.base ? [this.type(type.base), ' '] : '', this.inlineBody(type.body)];
    }
  }

  private unionMembers(members: readonly TypeExpression[]): Doc {
    return members.map((member, position) => [
      position > 0 ? [this.comments.trailing(member.start), line, this.comments.leading(member.start), '| '] : '',
      indent(this.type(member)),
    ]);
  }

  /** On one line if it fits. */
  private inlineBody(body: Body<TypeMember>): Doc {
    const isGrouped = body.members.some(
      ({ start }, position) => position > 0 && this.hasBlankLine(body.members[position - 1]?.end ?? start, start),
    );
    const hasPreamble = body.members.some(
      (member) => this.comments.hasBlankLineAbove(member) || this.comments.attached(member).length > 0,
    );
    if (isGrouped || hasPreamble || this.comments.hasBefore(body.end)) return this.braces(body);
    if (body.members.length === 0) return '{}';
    const members = body.members.map((member, position) => {
      if (member.kind !== 'property') return this.item(member, false);
      return [this.property(member), position < body.members.length - 1 ? ',' : ifBreak(',')];
    });
    return group(['{', indent([line, join(line, members)]), line, '}']);
  }
}

/** Where the part of an item begins that can hold comments. */
function headingEnd(item: Item): number {
  const firstOf = (...parts: (Span | undefined)[]): number => parts.find(Boolean)?.start ?? item.end;
  switch (item.kind) {
    case 'function':
      return item.name.end;
    case 'path':
      return firstOf(item.type, item.body);
    case 'type':
      return firstOf(item.bases[0], item.body);
    case 'alias':
    case 'property':
      return item.type.start;
    case 'constant':
      return item.value.start;
    default:
      return item.end;
  }
}

function beginsWithReturn(node: SyntaxNode): boolean {
  if (node.kind === 'name') return node.name === 'return';
  if (node.kind === 'group' || node.kind === 'list' || node.kind === 'unary') return false;
  const [first] = childrenOf(node);
  return first !== undefined && beginsWithReturn(first);
}

function typeParameters(parameters: readonly Name[]): string {
  return parameters.length > 0 ? `<${parameters.map((parameter) => parameter.name).join(', ')}>` : '';
}

function propertyKey(key: Key): Doc {
  return textOf(key).startsWith('{') ? `{${key.name}}` : verbatim(spellString(key));
}
