// What the Chai and Jasmine plugins remember between assertions.

import { database } from '../index';
import type { Auth, Database, RulesInput } from '../simulate/interface';
import { json, users } from './fixtures';

export interface Settings {
  readonly users: typeof users;
  readonly json: typeof json;
  setFirebaseRules(rules: RulesInput): void;
  setFirebaseData(data: unknown, now?: number): void;
  /** Accepted for targaryen's sake: failures are always explained. */
  setDebug(on: boolean): void;
  /** Makes failures show every rule that ran. */
  setVerbose(on: boolean): void;
}

/** The rules and data that targaryen's Chai and Jasmine vocabularies set once, for the assertions after them. */
export function createSession(): { settings: Settings; as(auth: Auth): Database } {
  let current = database({ rules: {} });
  let hasRules = false;
  const settings: Settings = {
    users,
    json,
    setFirebaseRules(rules) {
      hasRules = false;
      current = current.with({ rules: rules ?? '' });
      hasRules = true;
    },
    setFirebaseData(data, now) {
      current = current.with({ data: data ?? null, now: now ?? null });
    },
    setDebug() {
      settings.setVerbose(false);
    },
    setVerbose(on) {
      current = current.with({ debug: on });
    },
  };
  const as = (auth: Auth): Database => {
    if (!hasRules) throw new Error('Call setFirebaseRules() before the first assertion.');
    return current.as(auth);
  };
  return { settings, as };
}
