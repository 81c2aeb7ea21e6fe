// The Chai plugin, with targaryen's assertions.

import type { Auth, Database, ReadOptions, Result, UpdateOptions, WriteOptions } from '../simulate/interface';
import { unexpected } from './matchers';
import { createSession } from './session';

/** As much of Chai as the plugin uses, so that its types are not needed to install this package. */
interface Assertion {
  readonly _obj: Auth;
}
interface Chai {
  readonly Assertion: {
    addProperty(name: string, getter: (this: Assertion) => void): void;
    addMethod(name: string, method: (this: Assertion, path: string) => void): void;
    addChainableMethod<Args extends unknown[]>(
      name: string,
      method: (this: Assertion, ...args: Args) => void,
      chaining: (this: Assertion) => void,
    ): void;
  };
  assert(holds: boolean, message: string): void;
}
interface Utilities {
  flag(assertion: object, name: string, value?: unknown): unknown;
}

/** What the chain has said so far. */
class Intent {
  shouldAllow: boolean | undefined;
  send: ((database: Database, path: string) => Result) | undefined;
}

const { settings, as } = createSession();

function plugin({ Assertion, assert }: Chai, { flag }: Utilities): void {
  const intentOf = (assertion: Assertion): Intent => {
    const known = flag(assertion, 'rulesIntent');
    const intent = known instanceof Intent ? known : new Intent();
    flag(assertion, 'rulesIntent', intent);
    return intent;
  };
  const operation = <Args extends unknown[]>(name: string, sender: (...args: Args | []) => Intent['send']): void => {
    function withArguments(this: Assertion, ...args: Args | []): void {
      intentOf(this).send = sender(...args);
    }
    Assertion.addChainableMethod(name, withArguments, withArguments);
  };

  Assertion.addProperty('can', function () {
    intentOf(this).shouldAllow = true;
  });
  Assertion.addProperty('cannot', function () {
    intentOf(this).shouldAllow = false;
  });
  Assertion.addProperty('read', function () {
    intentOf(this).send = (database, path) => database.read(path);
  });
  operation('readAt', (now?: number) => (database, path) => database.read(path, now));
  operation('readWith', (options?: ReadOptions) => (database, path) => database.read(path, options));
  operation(
    'write',
    (value: unknown = null, options?: WriteOptions | number) =>
      (database, path) =>
        database.write(path, value, typeof options === 'number' ? { now: options } : options),
  );
  operation(
    'patch',
    (patch: object = {}, options?: UpdateOptions | number) =>
      (database, path) =>
        database.update(path, patch, options),
  );

  Assertion.addMethod('path', function (path) {
    const { shouldAllow, send } = intentOf(this);
    if (shouldAllow === undefined || !send)
      throw new Error('Say what to check before path(), as in `expect(user).can.read.path("/posts")`.');
    const result = send(as(this._obj), path);
    if (result.allowed !== (shouldAllow !== Boolean(flag(this, 'negate')))) assert(false, unexpected(result));
  });
}

declare global {
  namespace Chai {
    interface Assertion {
      can: Assertion;
      cannot: Assertion;
      read: Assertion;
      readAt(now: number): Assertion;
      readWith(options: ReadOptions): Assertion;
      write: Assertion & ((value: unknown, options?: WriteOptions | number) => Assertion);
      patch(values: object, options?: UpdateOptions | number): Assertion;
      path(path: string): void;
    }
  }
}

// The module is the plugin itself, as targaryen's is: `chai.use(require('rules-compile/chai'))`.
export = Object.assign(plugin, settings);
