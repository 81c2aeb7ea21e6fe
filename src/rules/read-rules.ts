import type { Fault } from '../diagnostics/problem';
import type { Reporter } from '../diagnostics/reporter';
import type { Source, Span } from '../diagnostics/source';
import { closest } from '../diagnostics/suggest';
import { checkRule } from './check';
import { type Expr, literal } from './expression';
import { type Json, type JsonEntry, type JsonObject, parseJson } from './json';
import { INDEX_RULES, indexFlaw, KEY_RULES, keyFlaw, quoteKey } from './keys';
import { printExpression } from './print-expression';
import { readExpression } from './read-expression';
import { surpriseIn } from './surprises';
import { RULE_KINDS, type Rule, type RuleKind, type RuleNode, type Wildcard } from './tree';
import { eachWithin } from './walk';

export interface RulesFile {
  readonly root: RuleNode;
  /** Those of the file and those inside its rules. */
  readonly comments: readonly Span[];
}

/** Reads a JSON rules file as Firebase does. Undefined if Firebase would refuse to deploy it. */
export function readRules(source: Source, reporter: Reporter): RulesFile | undefined {
  const errorsBefore = reporter.errorCount;
  const parsed = reporter.attempt(() => parseJson(source));
  if (!parsed) return undefined;
  const reader = new RulesReader(reporter, [...parsed.comments]);
  const root = reader.document(parsed.value);
  if (!root || reporter.errorCount > errorsBefore) return undefined;
  return { root, comments: reader.comments.sort((a, b) => a.start - b.start) };
}

const RULE_KEYS = ['.read', '.write', '.validate', '.indexOn'];

class RulesReader {
  constructor(
    private readonly reporter: Reporter,
    readonly comments: Span[],
  ) {}

  document(json: Json): RuleNode | undefined {
    const entries = json.kind === 'object' ? [...this.distinctEntries(json)] : [];
    const stray = entries.find(({ key }) => key.value !== 'rules');
    const rules = entries.at(-1);
    if (rules && !stray) return this.node(rules, []);
    const message = 'A rules file is an object whose only key is `rules`.';
    this.refuse(stray?.key ?? json, message, 'Its shape is `{ "rules": { ... } }`.');
    return undefined;
  }

  private node({ key: name, value: json }: JsonEntry, wildcards: readonly string[]): RuleNode | undefined {
    if (json.kind !== 'object') {
      const help = 'Its rules go inside it, as in `{ ".read": "auth != null" }`.';
      this.refuse(json, `${quoteKey(name.value)} names a place in the database, so its value must be an object.`, help);
      return undefined;
    }
    const rules: Record<RuleKind, Rule | undefined> = { validate: undefined, read: undefined, write: undefined };
    const children = new Map<string, RuleNode>();
    let index: JsonEntry | undefined;
    let wildcard: Wildcard | undefined;
    for (const entry of this.distinctEntries(json)) {
      const { key } = entry;
      const kind = RULE_KINDS.find((candidate) => key.value === `.${candidate}`);
      if (kind) rules[kind] = this.rule(entry, kind, wildcards);
      else if (key.value === '.indexOn') index = entry;
      else if (!this.acceptsKey(entry)) continue;
      else if (key.value.startsWith('$')) {
        if (wildcard)
          this.refuse(key, `This level already has the wildcard \`${wildcard.name}\`.`, 'Merge the two into one.');
        const node = this.node(entry, [...wildcards, key.value]);
        wildcard = node && { name: key.value, node };
      } else {
        const node = this.node(entry, wildcards);
        if (node) children.set(key.value, node);
      }
    }
    const indexes = index ? this.indexes(index.value) : [];
    const indexOrigin = index && name.source.span(index.key.start, index.value.end);
    return { ...rules, origin: name.source.span(name.start, json.end), indexes, indexOrigin, children, wildcard };
  }

  private distinctEntries(json: JsonObject): Iterable<JsonEntry> {
    const entries = new Map<string, JsonEntry>();
    for (const entry of json.entries) {
      if (entries.has(entry.key.value)) {
        const message = `${quoteKey(entry.key.value)} is given twice, which Firebase refuses.`;
        this.refuse(entry.key, message, 'Merge the two.', 'duplicate-name');
      }
      entries.set(entry.key.value, entry);
    }
    return entries.values();
  }

  private acceptsKey({ key }: JsonEntry): boolean {
    const flaw = keyFlaw(key.value.replace(/^\$/, ''));
    if (!flaw) return true;
    const meant = key.value.startsWith('.') && closest(key.value, RULE_KEYS);
    if (meant) this.refuse(key, `There is no rule called \`${key.value}\`.`, `Did you mean \`${meant}\`?`);
    else this.refuse(key, `The key ${quoteKey(key.value)} ${flaw}.`, KEY_RULES, 'invalid-key');
    return false;
  }

  private rule({ key, value }: JsonEntry, kind: RuleKind, wildcards: readonly string[]): Rule | undefined {
    const expression = this.expression(value);
    if (!expression) return undefined;
    const fault = checkRule(expression, kind, wildcards);
    if (fault) this.reporter.error(fault);
    else {
      eachWithin(expression, (part) => {
        const surprise = surpriseIn(part);
        if (surprise) this.reporter.warning(surprise);
      });
    }
    return {
      expression,
      text: printExpression(expression),
      written: expression,
      origins: [key.source.span(key.start, value.end)],
    };
  }

  private expression(json: Json): Expr | undefined {
    if (json.kind === 'string') return this.reporter.attempt(() => readExpression(json, this.comments));
    if (json.kind === 'scalar' && typeof json.value === 'boolean') return literal(json.value, json);
    this.refuse(json, 'A rule must be `true`, `false` or an expression in a string.', 'For example: `"auth != null"`.');
    return undefined;
  }

  private indexes(json: Json): string[] {
    if (json.kind === 'array' && json.items.length === 0)
      this.refuse(json, 'This list of indexes is empty.', 'Name a child in it, or remove `.indexOn`.', 'invalid-index');
    return (json.kind === 'array' ? json.items : [json]).flatMap((item) => {
      const flaw = item.kind === 'string' ? indexFlaw(item.value) : 'is not a string';
      if (flaw) this.refuse(item, `This index ${flaw}.`, INDEX_RULES, 'invalid-index');
      return item.kind === 'string' ? [item.value] : [];
    });
  }

  private refuse(span: Span, message: string, help: string, code: Fault['code'] = 'invalid-rules'): void {
    this.reporter.error({ code, span, message, help });
  }
}
