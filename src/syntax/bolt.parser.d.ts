// The build makes bolt.parser.js from grammar/bolt.peggy.
import type { Source } from '../diagnostics/source';
import type { KnownBodies } from './bodies';
import type { Builder } from './builder';
import type { Recovery } from './recovery';
import type { Scanner } from './scanner';
import type { Expression, Statement } from './tree';

interface Options {
  grammarSource: Source;
  build: Builder;
  recovery: Recovery;
  scanner: Scanner;
  bodies: KnownBodies;
}

export function parse(text: string, options: Options & { startRule: 'SkippedBody'; peg$currPos: number }): Expression;
export function parse(text: string, options: Options): Statement[];
