// What targaryen's plugins offer beside their matchers. The uids are its own, since tests have them in their data.

import { readFileSync } from 'node:fs';
import { renderText } from '../diagnostics/render';
import { Reporter } from '../diagnostics/reporter';
import { readJson } from '../simulate/read-json';

const user = (provider: string, id: string): { uid: string; id: number; provider: string } => ({
  uid: `${provider}:${id}`,
  id: 1,
  provider,
});

export const users = {
  unauthenticated: null,
  anonymous: user('anonymous', 'f426417a-2268-4319-a4d4-3ef82f3eb1c6'),
  facebook: user('facebook', 'f4475868-a864-4bbe-a1e4-78790cd22572'),
  github: user('github', '766cf16c-b2b9-4dd2-9230-89e3fab0d46b'),
  google: user('google', '2bee04bc-1da6-4680-81d6-c10ec9442fe9'),
  password: user('password', '500f6e96-92c6-4f60-ad5d-207253aee4d3'),
  twitter: user('twitter', '3678364c-e063-4a8e-87f6-b02f0f284f1f'),
};

function read(name: string, content: string | Uint8Array): object {
  const reporter = new Reporter();
  const value = readJson({ name, content }, reporter);
  if (value === undefined) throw new Error(renderText(reporter.problems()));
  return Object(value);
}

/** Reads JSON as Firebase does: with comments, and strings over several lines. */
export const json = {
  parse: (text: string): object => read('<text>', text),
  loadSync: (path: string): object => read(path, readFileSync(path)),
  load: async (path: string): Promise<object> => json.loadSync(path),
};
