// The reference model: a slow, direct reading of docs/language.md. It shares only the parser with the compiler.
import { all, isGranted } from './access';
import { keysOf, replaced, stored } from './data';
import { topPlace } from './places';
import { readProgram } from './program';
import { keepsReadonly } from './readonly';
import { rootTypes } from './types';
import { isValid, isWellFormed } from './validation';

export class Model {
  constructor(source) {
    this.program = readProgram(source);
    this.roots = rootTypes(this.program);
  }

  /** True, false or OPEN, for a `read`, a `write` of `value`, or an `update` with the patch `value`. */
  decide({ op, path, value, data, auth, now }) {
    const before = stored(data);
    const patch = op === 'read' ? [] : op === 'write' ? [['', value]] : Object.entries(value);
    const writes = patch.map(([below, written]) => ({ keys: keysOf(`${path}/${below}`), written }));
    const after = writes.reduce((state, { keys, written }) => replaced(state, keys, written), before);
    const world = { ...this, auth, now, before, after };
    if (op === 'read') return isGranted(world, keysOf(path), 'read');
    const paths = writes.map(({ keys }) => keys);
    return (
      this.roots.every((root) => isValid(topPlace(world, root, after), paths) && keepsReadonly(world, root)) &&
      all(paths.map((keys) => isGranted(world, keys, 'write')))
    );
  }

  isWellFormed(data) {
    const world = { ...this, auth: null, before: data, after: data };
    return this.roots.every((root) => isWellFormed(topPlace(world, root, data)));
  }
}
