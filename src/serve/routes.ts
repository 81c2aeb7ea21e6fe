// Which part of the server answers an HTTP request.

import { Reporter } from '../diagnostics/reporter';
import { printRules } from '../rules/print-rules';
import { InvalidRequest } from '../simulate/input';
import { readJson } from '../simulate/read-json';
import { coverageJson, coveragePage } from './coverage-page';
import type { Emulator } from './emulator';
import { type HttpRequest, type HttpResponse, isFromOwner, JSON_TYPE, json, namespaceOf, refusal } from './http';
import type { Namespace } from './namespace';
import { answerRest } from './rest';
import type { ServedRules } from './served-rules';

const NO_LONG_POLLING = 'This server has no long polling. Call `forceWebSockets()` before you use the database.';

export function answerHttp(request: HttpRequest, emulator: Emulator): HttpResponse {
  try {
    return route(request, emulator);
  } catch (thrown) {
    if (!(thrown instanceof InvalidRequest)) throw thrown;
    emulator.note(`Refused: ${thrown.message.replaceAll('\n', ' ')}`);
    return refusal(400, thrown.message);
  }
}

function route(request: HttpRequest, emulator: Emulator): HttpResponse {
  const { url } = request;
  const namespace = (): Namespace => emulator.namespace(namespaceOf(url));
  const covered = (): ServedRules[] => (url.searchParams.has('ns') ? [namespace().rules] : emulator.testedRules());
  switch (url.pathname) {
    case '/.settings/rules.json':
      return answerRules(request, emulator, namespace());
    case '/.inspect/coverage':
      return coveragePage(covered());
    case '/.inspect/coverage.json':
      return json(200, coverageJson(covered()));
    // The requests that a suite makes of the emulators' hub.
    case '/emulators':
      return json(200, { database: { name: 'database', host: url.hostname, port: Number(url.port) } });
    // No function runs here, so `withFunctionTriggersDisabled` has nothing to switch.
    case '/functions/disableBackgroundTriggers':
    case '/functions/enableBackgroundTriggers':
      return json(200, { enabled: false });
    case '/.lp':
      throw new InvalidRequest(NO_LONG_POLLING);
    default:
      if (url.pathname.endsWith('.json'))
        return answerRest(request, namespace(), decodePath(url.pathname.slice(0, -5)));
      return refusal(
        404,
        'This is rules-compile serve. Data is at /PATH.json?ns=NAME, coverage at /.inspect/coverage.',
      );
  }
}

function decodePath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    throw new InvalidRequest('The path has a % that starts no UTF-8 escape.');
  }
}

function answerRules(request: HttpRequest, emulator: Emulator, namespace: Namespace): HttpResponse {
  if (!isFromOwner(request)) return refusal(403, 'Only the owner has the rules. Send "Authorization: Bearer owner".');
  if (request.method === 'PUT') {
    emulator.upload(namespace, request.body);
    return json(200, { status: 'ok' });
  }
  if (request.method !== 'GET') return refusal(405, 'Use GET or PUT.');
  const text = namespace.uploadedText ?? printRules(namespace.rules.ruleset.root);
  const isStrict = request.url.searchParams.get('format') === 'strict';
  if (!isStrict) return { status: 200, body: text, headers: JSON_TYPE };
  return json(200, readJson({ name: 'rules', content: text }, new Reporter()));
}
