import { build, type CompileOptions, deliver, outputPath } from './build';
import { EXIT, type ExitStatus } from './failure';
import { readInputs } from './files';

export async function runCompile(files: readonly string[], options: CompileOptions): Promise<ExitStatus> {
  const output = outputPath(files, options);
  const inputs = await readInputs(files);
  await tuneEngine(inputs.reduce((size, { content }) => size + content.length, 0));
  const { text, sources } = await build(inputs, options);
  if (text === undefined) return EXIT.badInput;
  deliver(text, output, sources, options);
  return EXIT.success;
}

/**
 * V8 is tuned for programs that run on. With a source of this size, it would start optimising hundreds of functions
 * and collecting a heap that is nearly all in use, and the run would end before either paid off.
 */
async function tuneEngine(bytes: number): Promise<void> {
  if (bytes < 50_000 || bytes > 1_000_000) return;
  (await import('node:v8')).setFlagsFromString('--no-opt --no-incremental-marking --semi-space-growth-factor=16');
}
