// Finds, reads and edits firebase.json.

import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import {
  applyEdits,
  findNodeAtLocation,
  type JSONPath,
  modify,
  type Node,
  type ParseError,
  parseTree,
  stripComments,
} from 'jsonc-parser';
import { Source } from '../../diagnostics/source';
import { EXIT, Failure } from '../failure';
import { readInput } from '../files';

/** One database of firebase.json. */
export interface DatabaseEntry {
  readonly at: JSONPath;
  /** The `instance` or `target` of one of several databases. */
  readonly label: string | undefined;
  readonly rules: string | undefined;
  readonly hooks: readonly string[];
}

/** Like the Firebase CLI, looks in the working folder and then above it. */
export function findFirebaseJson(from: string = process.cwd()): string | undefined {
  const path = join(from, 'firebase.json');
  if (existsSync(path)) return relative('.', path);
  return dirname(from) === from ? undefined : findFirebaseJson(dirname(from));
}

/** firebase.json, edited in place so that the rest of its text stays as it was. */
export class FirebaseConfig {
  readonly folder: string;
  private readonly byteOrderMark: string;
  private text: string;

  constructor(readonly path: string) {
    const bytes = Buffer.from(readInput(path).content);
    const text = bytes.toString();
    if (!Buffer.from(text).equals(bytes) || text.includes('\0')) this.refuse('is not UTF-8. Save it as UTF-8');
    this.folder = dirname(resolve(path));
    this.byteOrderMark = text.startsWith('\ufeff') ? '\ufeff' : '';
    this.text = text.slice(this.byteOrderMark.length);
  }

  content(): string {
    return this.byteOrderMark + this.text;
  }

  databases(): DatabaseEntry[] {
    if (this.nodeAt(['rules']))
      this.refuse('holds rules at its top level. Move them to a file, and name it in "database": { "rules": ... }');
    const database = this.nodeAt(['database']);
    if (database?.type !== 'array') return [this.entry(['database'])];
    if (!database.children?.length) this.refuse('lists no databases. Remove the empty "database" list');
    return database.children.map((_, position) => this.entry(['database', position]));
  }

  emulatorPort(): number | undefined {
    const node = this.nodeAt(['emulators', 'database', 'port']);
    if (!node) return undefined;
    const port = /^\d+$/.test(String(node.value)) ? Number(node.value) : Number.NaN;
    return port <= 65535 ? port : this.refuse('has a port for the database emulator that is not a number up to 65535');
  }

  /** The predeploy hooks of every product, since any of them may compile the rules. */
  allHooks(): string[] {
    const within = (node: Node, isHook: boolean): string[] => {
      if (node.type === 'string') return isHook ? [node.value] : [];
      const [key, value] = node.children ?? [];
      if (node.type === 'property') return value ? within(value, key?.value === 'predeploy') : [];
      return (node.children ?? []).flatMap((child) => within(child, isHook));
    };
    const root = this.nodeAt([]);
    return root ? within(root, false) : [];
  }

  /** Points a database at its compiled rules, and adds the hook after any that it has. */
  connect({ at, hooks }: DatabaseEntry, rules: string, hook: string | undefined): void {
    if (this.nodeAt(at)?.type !== 'object') this.set(at, { rules });
    else if (this.nodeAt([...at, 'rules'])?.value !== rules) this.set([...at, 'rules'], rules);
    if (hook === undefined) return;
    if (this.nodeAt([...at, 'predeploy'])?.type === 'array') this.set([...at, 'predeploy', -1], hook);
    else this.set([...at, 'predeploy'], [...hooks, hook]);
  }

  private entry(at: JSONPath): DatabaseEntry {
    const node = this.nodeAt(at);
    const isListed = at.length > 1;
    if (!node || (!isListed && (node.type === 'null' || node.type === 'string')))
      return { at, label: undefined, rules: node?.value ?? undefined, hooks: [] };
    if (node.type !== 'object') this.refuse('has a "database" that is not an object');
    const rules = this.nodeAt([...at, 'rules']);
    if (rules && rules.type !== 'string')
      this.refuse('has "rules" that are not the name of a file. Move them to a file, and name that');
    const predeploy = this.nodeAt([...at, 'predeploy']);
    const hooks = predeploy?.type === 'array' ? (predeploy.children ?? []) : predeploy ? [predeploy] : [];
    if (hooks.some((hook) => hook.type !== 'string'))
      this.refuse('has a "predeploy" that is not a command or a list of commands');
    const label = [this.nodeAt([...at, 'instance']), this.nodeAt([...at, 'target'])].find((name) => name?.value);
    if (isListed && !label)
      this.refuse('lists a database with no "instance" or "target", which the Firebase CLI refuses. Add one of them');
    return { at, label: label && String(label.value), rules: rules?.value, hooks: hooks.map((hook) => hook.value) };
  }

  private nodeAt(path: JSONPath): Node | undefined {
    return findNodeAtLocation(this.parse(this.withoutRepeatedKeys()), path);
  }

  private parse(text: string): Node {
    const errors: ParseError[] = [];
    const root = parseTree(text, errors);
    const [error] = errors;
    if (root?.type === 'object' && !error) return root;
    const offset = error?.offset ?? 0;
    const { line, column } = new Source(this.path, text).position(offset);
    const reason = /,\s*[\]}]$/.test(stripComments(text.slice(0, offset + 1)))
      ? 'the Firebase CLI refuses a trailing comma. Remove the one before this bracket'
      : 'this is not a valid JSON object';
    throw new Failure(`${this.path}:${line}:${column}: ${reason}.`, EXIT.badInput);
  }

  /** Of repeated keys, Firebase reads the last and jsonc-parser the first. This blanks the others, and keeps offsets. */
  private withoutRepeatedKeys(): string {
    let text = this.text;
    const visit = ({ type, children = [] }: Node): void => {
      const keys = type === 'object' ? children.flatMap((property) => property.children?.[0] ?? []) : [];
      const last = new Map(keys.map((key) => [key.value, key]));
      for (const { offset, length } of keys.filter((key) => last.get(key.value) !== key))
        text = text.slice(0, offset + 1) + ' '.repeat(length - 2) + text.slice(offset + length - 1);
      children.forEach(visit);
    };
    visit(this.parse(text));
    return text;
  }

  /** jsonc-parser's own formatting would also lay out the user's text on the lines that it touches. */
  private set(path: JSONPath, value: string | readonly string[] | { readonly rules: string }): void {
    const [edit] = modify(this.withoutRepeatedKeys(), path, value, {});
    const parent = this.nodeAt(path.slice(0, -1));
    if (!edit || !parent) return;
    const step = /^[ \t]+(?=")/m.exec(this.text)?.[0] ?? '  ';
    const eol = this.text.includes('\r\n') ? '\r\n' : '\n';
    const last = parent.children?.at(-1);
    const isSpread = last ? this.text.slice(parent.offset, last.offset).includes('\n') : parent.type === 'object';
    const margin = last ? this.marginAt(last.offset) : this.marginAt(parent.offset) + step;
    const compact = JSON.stringify(value);
    const printed =
      isSpread && compact.startsWith('{')
        ? JSON.stringify(value, null, step).replaceAll('\n', eol + margin)
        : compact.replaceAll('","', '", "');
    // The edit is the value alone where it replaces one, and has a comma and a key before it where it is new.
    const isNew = edit.length === 0;
    const lead = edit.content
      .slice(0, -compact.length)
      .replace(/^,?/, (comma) => (isNew && isSpread ? comma + eol + margin : comma && `${comma} `));
    const isFirstInOneLine =
      !last && isSpread && !this.text.slice(parent.offset, parent.offset + parent.length).includes('\n');
    const content = lead + printed + (isFirstInOneLine ? eol + this.marginAt(parent.offset) : '');
    this.text = applyEdits(this.text, [{ ...edit, content }]);
  }

  private marginAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.text.lastIndexOf('\n', offset) + 1, offset))?.[0] ?? '';
  }

  private refuse(reason: string): never {
    throw new Failure(`${this.path} ${reason}.`, EXIT.badInput);
  }
}
