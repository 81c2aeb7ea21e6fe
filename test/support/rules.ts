import { expect } from 'vitest';
import { compile, database } from '../../src/index';

export const NOW = 1_700_000_000_000;
export const ANN = { uid: 'ann' };

export function compileWith(source, files = {}) {
  return compile(source, { filename: 'rules.bolt', readFile: (path) => files[path] });
}

/** The diagnostics as `line severity code`. */
export function reports(source, files = {}) {
  return compileWith(source, files).diagnostics.map(({ line, severity, code }) => `${line} ${severity} ${code}`);
}

export function rulesOf(source, files = {}) {
  const { rules, diagnostics } = compileWith(source, files);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return rules.rules;
}

/** Verdicts from the printed JSON, so that the printer is under test too. The caller is Ann unless `as` is given. */
export function app(source, files = {}) {
  const rules = { rules: rulesOf(source, files) };
  const at = ({ data = null, as = ANN } = {}) => database(rules, data, NOW).as(as);
  return {
    read: (path, options?) => at(options).read(path, { query: options?.query }).allowed,
    write: (path, value, options?) => at(options).write(path, value).allowed,
    update: (path, patch, options?) => at(options).update(path, patch).allowed,
  };
}

/** Checks which values a type takes at /v. */
export function expectType(type, definitions, { good, bad }) {
  const { write } = app(`${definitions}\npath /v is ${type} { write() { true } }`);
  expect(good.filter((value) => !write('/v', value))).toEqual([]);
  expect(bad.filter((value) => write('/v', value))).toEqual([]);
}
