// Type arguments, and which lists of them are the same.

import type { TypeExpression } from '../syntax/tree';
import { type Shape, UNKNOWN } from './shape';

/** A type argument. It is resolved only when the generic uses it. */
export interface Argument {
  /** Equal for arguments that are spelt alike once their own parameters are filled in. */
  readonly id: number;
  readonly type: TypeExpression;
  readonly environment: Environment;
  shape: Shape | undefined;
}

/** The arguments of the generic that is being resolved, by parameter name. */
export type Environment = ReadonlyMap<string, Argument>;

/** Numbers type arguments, so that the key of an instance stays short however large its arguments grow. */
export class ArgumentTable {
  private readonly ids = new Map<string | TypeExpression, number>();
  readonly stringId = this.idOf('String');

  bind(type: TypeExpression, environment: Environment): Argument {
    const passedOn = type.kind === 'named-type' && type.args.length === 0 && environment.get(type.name.name);
    return passedOn || { id: this.idOf(this.spell(type, environment)), type, environment, shape: undefined };
  }

  bindAll(types: readonly TypeExpression[], environment: Environment): Argument[] {
    return types.map((type) => this.bind(type, environment));
  }

  unknown(type: TypeExpression): Argument {
    return { id: this.idOf('?'), type, environment: new Map(), shape: UNKNOWN };
  }

  private spell(type: TypeExpression, environment: Environment): string {
    const ids = (types: readonly TypeExpression[]): number[] => this.bindAll(types, environment).map(({ id }) => id);
    switch (type.kind) {
      case 'named-type':
        return type.args.length === 0 ? type.name.name : `${type.name.name}<${ids(type.args)}>`;
      case 'collection-type':
        return `Map<${this.stringId},${ids([type.element])}>`;
      case 'union-type':
        return ids(type.members).join('|');
      case 'type-group':
        return `(${ids([type.inner])})`;
      case 'literal-type':
        return `=${JSON.stringify(type.value)}`;
      case 'inline-type':
        return `{${this.idOf(type)}}${Array.from(environment.values(), (argument) => argument.id)}`;
    }
  }

  private idOf(spelling: string | TypeExpression): number {
    const id = this.ids.get(spelling) ?? this.ids.size;
    this.ids.set(spelling, id);
    return id;
  }
}
