// The form for a request, and its verdict.

import { element, make } from './elements';
import { FIELDS, type Fields, type Verdict } from './trial';

const CONTROLS = {
  caller: element('caller', HTMLInputElement),
  operation: element('operation', HTMLSelectElement),
  path: element('path', HTMLInputElement),
  value: element('value', HTMLTextAreaElement),
  query: element('query', HTMLTextAreaElement),
  data: element('data', HTMLTextAreaElement),
};

export function readForm(): Fields {
  const { caller, operation, path, value, query, data } = CONTROLS;
  return {
    caller: caller.value,
    operation: operation.value,
    path: path.value,
    value: value.value,
    query: query.value,
    data: data.value,
  };
}

export function fillForm(fields: Partial<Fields>): void {
  for (const name of FIELDS) CONTROLS[name].value = fields[name] ?? '';
  CONTROLS.operation.value ||= 'read';
  CONTROLS.path.value ||= '/';
}

export function showVerdict({ kind, text }: Verdict): void {
  const isRead = CONTROLS.operation.value === 'read';
  element('value-field', HTMLElement).hidden = isRead;
  element('query-field', HTMLElement).hidden = !isRead;
  const [headline = '', ...reasons] = text.split('\n');
  const verdict = element('verdict', HTMLElement);
  verdict.className = kind;
  verdict.replaceChildren(make('strong', '', headline), make('pre', '', reasons.join('\n').replace(/^ {2}/gm, '')));
}
