import { Reporter } from '../diagnostics/reporter';
import { format } from '../format/format';
import { decode } from '../syntax/decode';
import { EXIT, type ExitStatus } from './failure';
import { diskHost, readInputs, STDIN_NAME, writeAtomically } from './files';
import { report } from './report';
import { print, printError } from './streams';

export interface FormatOptions {
  readonly check?: boolean;
}

export async function runFormat(files: readonly string[], { check = false }: FormatOptions): Promise<ExitStatus> {
  let status: ExitStatus = EXIT.success;
  for (const { name, content } of await readInputs(files)) {
    const reporter = new Reporter();
    const source = decode(name, content, reporter);
    const text = source && format(source, reporter, diskHost);
    await report(reporter.problems());
    if (text === undefined) status = EXIT.badInput;
    else if (name === STDIN_NAME && !check) print(text);
    else if (Buffer.from(text).equals(Buffer.from(content))) continue;
    else if (check) {
      print(`${name} is not formatted\n`);
      status = EXIT.badInput;
    } else {
      writeAtomically(name, text);
      printError(`Formatted ${name}\n`);
    }
  }
  return status;
}
