// The build makes bolt.parser.js from grammar/bolt.peggy.
import type { Source } from '../diagnostics/source';
import type { Builder } from './builder';
import type { Recovery } from './recovery';
import type { Statement } from './tree';

interface Options {
  grammarSource: Source;
  build: Builder;
  recovery: Recovery;
}

export function parse(text: string, options: Options): Statement[];
