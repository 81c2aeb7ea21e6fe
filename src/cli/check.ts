import { withSecurityWarnings } from '../lint/lint';
import { EXIT, type ExitStatus } from './failure';
import { readInputs } from './files';
import { isJson, loadBoltRules, loadJsonRules } from './load-rules';
import { type ReportOptions, report } from './report';

/** The Bolt files are one program. Each JSON file is judged by itself. */
export async function runCheck(files: readonly string[], options: ReportOptions): Promise<ExitStatus> {
  const inputs = await readInputs(files);
  const json = inputs.filter(isJson);
  const bolt = inputs.filter((input) => !json.includes(input));
  const loaded = [...(bolt.length > 0 ? [loadBoltRules(bolt, { advises: true })] : []), ...json.map(loadJsonRules)];
  const problems = loaded.flatMap(({ root, problems }) => withSecurityWarnings(problems, root));
  return (await report(problems, options, true)) ? EXIT.success : EXIT.badInput;
}
