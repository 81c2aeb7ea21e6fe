// The build makes json.parser.js from grammar/json.peggy.
import type { Source } from '../diagnostics/source';
import type { Json, JsonBuilder } from './json';

export function parse(text: string, options: { grammarSource: Source; build: JsonBuilder }): Json;
