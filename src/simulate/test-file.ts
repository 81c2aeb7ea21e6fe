// targaryen's test files, with updates, queries, a fixed time and scenarios added. docs/testing.md has the format.

import type { Reporter } from '../diagnostics/reporter';
import type { Source, Span } from '../diagnostics/source';
import { closest, suggest } from '../diagnostics/suggest';
import { codeSeries } from '../diagnostics/wording';
import { type Json, type JsonEntry, parseJson, plainValue } from '../rules/json';
import { isRecord } from './input';
import type { Auth } from './interface';
import type { Request } from './request';

export interface Expectation {
  readonly span: Span;
  readonly operation: Request['operation'];
  readonly shouldAllow: boolean;
  readonly name: string | undefined;
  /** Text that the explanation of a denial must hold. */
  readonly because: string | undefined;
  readonly path: string;
  readonly user: string;
  readonly auth: Auth;
  readonly data: unknown;
  readonly query: unknown;
  readonly priority: unknown;
  readonly now: number | undefined;
}

export interface Scenario {
  readonly name: string;
  readonly steps: readonly Expectation[];
}

export interface TestFile {
  readonly root: Json | undefined;
  readonly users: ReadonlyMap<string, Auth>;
  readonly now: number | undefined;
  readonly tests: readonly Expectation[];
  readonly scenarios: readonly Scenario[];
}

type Verb = Pick<Expectation, 'operation' | 'shouldAllow'>;

const VERBS: ReadonlyMap<string, Verb> = new Map([
  ['canRead', { operation: 'read', shouldAllow: true }],
  ['cannotRead', { operation: 'read', shouldAllow: false }],
  ['canWrite', { operation: 'write', shouldAllow: true }],
  ['cannotWrite', { operation: 'write', shouldAllow: false }],
  ['canUpdate', { operation: 'update', shouldAllow: true }],
  ['cannotUpdate', { operation: 'update', shouldAllow: false }],
]);

const DETAILS: Readonly<Record<Verb['operation'], readonly string[]>> = {
  read: ['auth', 'query', 'now'],
  write: ['auth', 'data', 'priority', 'now'],
  update: ['auth', 'data', 'now'],
};

const REMARKS = ['name', 'because'];

/** Undefined if the file has errors. */
export function readTestFile(source: Source, reporter: Reporter): TestFile | undefined {
  const errorsBefore = reporter.errorCount;
  const json = reporter.attempt(() => parseJson(source))?.value;
  const reader = new TestFileReader(reporter);
  const file = json && reader.file(json);
  if (!json || !file || reporter.errorCount > errorsBefore) return undefined;
  if (file.tests.length > 0 || file.scenarios.some(({ steps }) => steps.length > 0)) return file;
  reader.refuse(
    source.span(json.start, json.start + 1),
    'This file has no tests.',
    'Add some, as in `"tests": { "posts": { "canRead": [null] } }`.',
  );
  return undefined;
}

class TestFileReader {
  private readonly users = new Map<string, Auth>();

  constructor(private readonly reporter: Reporter) {}

  file(json: Json): TestFile {
    const parts = this.fields(json, 'A test file', ['root', 'users', 'now', 'tests', 'scenarios', '$schema']);
    this.text(parts.get('$schema'), '$schema', 'Give the path or address of test-file.schema.json.');
    for (const { key, value } of this.entries(parts.get('users'), '`users`')) {
      if (this.users.has(key.value)) this.refuse(key, `\`${key.value}\` is given twice.`, 'Rename one of them.');
      this.users.set(key.value, this.auth(value));
    }
    return {
      root: parts.get('root'),
      users: this.users,
      now: this.time(parts.get('now')),
      tests: this.entries(parts.get('tests'), '`tests`').flatMap(({ key, value }) => this.testsAt(key.value, value)),
      scenarios: this.entries(parts.get('scenarios'), '`scenarios`').map(({ key, value }) => ({
        name: key.value,
        steps: this.items(value, 'A scenario').flatMap((step) => this.step(step)),
      })),
    };
  }

  refuse(span: Span, message: string, help: string): void {
    this.reporter.error({ code: 'invalid-test', span, message, help });
  }

  private testsAt(path: string, json: Json): Expectation[] {
    // Not `fields`: a verb that is given twice must not lose its first list.
    return this.known(json, 'A path in `tests`', [...VERBS.keys()]).flatMap(({ key, value }) => {
      const verb = VERBS.get(key.value);
      return verb ? this.items(value, `\`${key.value}\``).map((item) => this.test(item, verb, path)) : [];
    });
  }

  /** A read may be just a user: a name, null, or as in targaryen the `auth` object itself. */
  private test(json: Json, verb: Verb, path: string): Expectation {
    const keys = json.kind === 'object' ? json.entries.map(({ key }) => key.value) : [];
    const hasDetails =
      !keys.includes('uid') && keys.some((key) => DETAILS.read.includes(key) || closest(key, DETAILS.read));
    const isUser = verb.operation === 'read' && !hasDetails;
    // An `auth` object may have any key, so `name` and `because` alone do not make it a test.
    if (isUser && keys.includes('because')) {
      this.reporter.warning({
        code: 'invalid-test',
        span: json,
        message: 'This object is read as a user, so its `because` is not checked.',
        help: 'Put the user under `auth`, as in `{ "auth": null, "because": "auth != null" }`.',
      });
    }
    const details = isUser
      ? new Map([['auth', json]])
      : this.fields(json, `A test of a ${verb.operation}`, [...DETAILS[verb.operation], ...REMARKS]);
    return this.expectation(json, verb, path, details);
  }

  private step(json: Json): Expectation[] {
    const [entry, ...others] = json.kind === 'object' ? json.entries.filter(({ key }) => VERBS.has(key.value)) : [];
    const verb = entry && VERBS.get(entry.key.value);
    if (verb && entry.value.kind === 'string' && others.length === 0) {
      return [
        this.expectation(
          json,
          verb,
          entry.value.value,
          this.fields(json, 'This step', [entry.key.value, ...DETAILS[verb.operation], ...REMARKS]),
        ),
      ];
    }
    const help = 'For example: `{ "auth": "ann", "canWrite": "posts/p1", "data": 1 }`.';
    this.refuse(json, `A step needs exactly one of ${codeSeries(VERBS.keys(), 'or')}, with a path.`, help);
    return [];
  }

  private expectation(span: Span, verb: Verb, path: string, details: ReadonlyMap<string, Json>): Expectation {
    const plain = (name: string): unknown => {
      const json = details.get(name);
      return json && plainValue(json);
    };
    const now = this.time(details.get('now'));
    const because = details.get('because');
    if (because && verb.shouldAllow)
      this.refuse(
        because,
        '`because` gives the reason for a denial, but this request should be allowed.',
        'Remove it, or expect a denial.',
      );
    return {
      span,
      ...verb,
      name: this.text(details.get('name'), 'name', 'Say what the test shows, as in "a guest cannot post".'),
      because: this.text(because, 'because', 'Quote the condition that should deny the request, as in "auth != null".'),
      path,
      ...this.user(details.get('auth')),
      data: plain('data') ?? null,
      query: plain('query'),
      priority: plain('priority'),
      now,
    };
  }

  private user(json: Json | undefined): Pick<Expectation, 'user' | 'auth'> {
    if (json?.kind !== 'string') {
      const auth = json ? this.auth(json) : null;
      return { user: auth ? JSON.stringify(auth) : 'a signed-out user', auth };
    }
    if (!this.users.has(json.value)) {
      const { help } = suggest(
        json.value,
        this.users.keys(),
        `Add it to \`users\`, as in \`"${json.value}": { "uid": "${json.value}" }\`.`,
      );
      this.refuse(json, `There is no user called \`${json.value}\`.`, help);
    }
    return { user: json.value, auth: this.users.get(json.value) ?? null };
  }

  private auth(json: Json): Auth {
    const value = plainValue(json);
    if (value === null || (json.kind === 'object' && isRecord(value))) return value;
    this.refuse(
      json,
      'A user must be an object, or null for one who is signed out.',
      'For example: `{ "uid": "ann", "token": { "admin": true } }`.',
    );
    return null;
  }

  private time(json: Json | undefined): number | undefined {
    if (json?.kind === 'scalar' && typeof json.value === 'number') return json.value;
    if (json) this.refuse(json, '`now` must be a number.', 'Give the milliseconds since 1970, such as 1700000000000.');
    return undefined;
  }

  private text(json: Json | undefined, key: string, help: string): string | undefined {
    if (json?.kind === 'string' && json.value.trim() !== '') return json.value;
    if (json) this.refuse(json, `\`${key}\` must be a string that is not blank.`, help);
    return undefined;
  }

  private items(json: Json, subject: string): readonly Json[] {
    if (json.kind === 'array') return json.items;
    this.refuse(json, `${subject} must be a list.`, 'Put it between `[` and `]`.');
    return [];
  }

  private entries(json: Json | undefined, subject: string, help = 'Put it between `{` and `}`.'): readonly JsonEntry[] {
    if (json?.kind === 'object') return json.entries;
    if (json) this.refuse(json, `${subject} must be an object.`, help);
    return [];
  }

  private known(json: Json, subject: string, keys: readonly string[]): readonly JsonEntry[] {
    const offer = `It can have ${codeSeries(keys)}.`;
    const entries = this.entries(json, subject, offer);
    for (const { key } of entries) {
      if (!keys.includes(key.value))
        this.refuse(key, `${subject} has no key \`${key.value}\`.`, suggest(key.value, keys, offer).help);
    }
    return entries;
  }

  private fields(json: Json, subject: string, keys: readonly string[]): Map<string, Json> {
    const fields = new Map<string, Json>();
    for (const { key, value } of this.known(json, subject, keys)) {
      if (fields.has(key.value)) this.refuse(key, `\`${key.value}\` is given twice.`, 'Merge the two.');
      fields.set(key.value, value);
    }
    return fields;
  }
}
