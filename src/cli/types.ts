import { compileProgram } from '../generate/compile-program';
import { printDeclarations } from '../typescript/declarations';
import { EXIT, type ExitStatus, Failure } from './failure';
import { diskHost, readInputs } from './files';
import { report } from './report';
import { emit, type OutputOptions } from './result';

export async function runTypes(files: readonly string[], options: OutputOptions): Promise<ExitStatus> {
  if (options.output?.endsWith('.bolt')) throw new Failure(`Will not write TypeScript to ${options.output}.`);
  const { schema, problems } = compileProgram(await readInputs(files), diskHost, { pathsOptional: true });
  if (!(await report(problems)) || !schema) return EXIT.badInput;
  emit(
    printDeclarations(schema),
    options,
    schema.program.files.map((file) => file.source.name),
  );
  return EXIT.success;
}
