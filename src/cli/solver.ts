// Loads Z3, which is WebAssembly and too large to bundle.

import { SolverError } from '../prove/logic/dialogue';
import type { Solver } from '../prove/prover';

/** The part of Z3's Emscripten module that is used here. */
interface Runtime {
  readonly HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(address: number): void;
  ccall(name: string, result: 'string', types: readonly 'number'[], args: readonly unknown[]): string;
}

export class SolverUnavailable extends Error {
  override readonly name = 'SolverUnavailable';
}

export async function loadSolver(): Promise<Solver> {
  try {
    const { init } = await import('z3-solver');
    // What it prints when it fails is thrown as well.
    const { Z3, em } = await init({ printErr: () => undefined });
    const config = Z3.mk_config();
    let context = Z3.mk_context(config);
    return {
      run: (script) => evaluate(em, context, script),
      restart() {
        Z3.del_context(context);
        context = Z3.mk_context(config);
      },
    };
  } catch (thrown) {
    const [reason] = (thrown instanceof Error ? thrown.message : String(thrown)).split('\n');
    throw new SolverUnavailable(
      `Cannot load the solver, z3-solver: ${reason}\nInstall rules-compile again with its dependencies. It needs WebAssembly and about 200 MB of memory.`,
    );
  }
}

/** The package's own call is asynchronous, and reads the script after the stack that held it may have been reused. */
function evaluate(runtime: Runtime, context: unknown, script: string): string {
  const bytes = new TextEncoder().encode(`${script}\0`);
  try {
    const address = runtime._malloc(bytes.length);
    runtime.HEAPU8.set(bytes, address);
    const reply = runtime.ccall('Z3_eval_smtlib2_string', 'string', ['number', 'number'], [context, address]);
    runtime._free(address);
    return reply;
  } catch (thrown) {
    throw new SolverError(thrown instanceof Error ? thrown.message : 'it stopped');
  }
}
