import { existsSync } from 'node:fs';
import { decompileWithProver } from '../decompile/decompile';
import { Reporter } from '../diagnostics/reporter';
import type { Prover } from '../prove/prover';
import type { Input } from '../resolve/program';
import { EXIT, type ExitStatus, Failure, isFailure } from './failure';
import { readInput, readInputs } from './files';
import { loadJsonRules } from './load-rules';
import { loadProver } from './proving';
import { report } from './report';
import { emit, type OutputOptions } from './result';

export async function runDecompile(file: string | undefined, options: OutputOptions): Promise<ExitStatus> {
  const { output = '-' } = options;
  if (output !== '-' && existsSync(output))
    throw new Failure(`${output} already exists, and may have been edited. Remove it first.`);
  const [input] = file === undefined ? await readInputs([]) : [readInput(file)];
  if (input?.name.endsWith('.bolt')) throw new Failure(`${input.name} is Bolt already. Give a JSON rules file.`);
  const bolt = input && (await boltFor(input));
  if (bolt === undefined) return EXIT.badInput;
  emit(bolt, options, []);
  return EXIT.success;
}

/** Without a solver the text is only plainer. */
async function proverIfAny(): Promise<Prover | undefined> {
  try {
    return await loadProver();
  } catch (thrown) {
    if (isFailure(thrown)) return undefined;
    throw thrown;
  }
}

/** Undefined, with the errors printed, if the rules are not valid or have no Bolt form. */
export async function boltFor(input: Input): Promise<string | undefined> {
  const { root, comments, problems } = loadJsonRules(input);
  const reporter = new Reporter();
  const bolt =
    root &&
    (await decompileWithProver(root, comments, proverIfAny).catch((thrown: unknown) =>
      reporter.attempt((): string => {
        throw thrown;
      }),
    ));
  return (await report([...problems, ...reporter.problems()])) ? bolt : undefined;
}
