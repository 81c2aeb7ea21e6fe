// The default command: compiles once and delivers the rules.

import { build, type CompileOptions, deliver, outputPath } from './build';
import { EXIT, type ExitStatus } from './failure';
import { readInputs } from './files';

export async function runCompile(files: readonly string[], options: CompileOptions): Promise<ExitStatus> {
  const output = outputPath(files, options);
  const { text, sources } = await build(await readInputs(files), options);
  if (text === undefined) return EXIT.badInput;
  deliver(text, output, sources, options);
  return EXIT.success;
}
