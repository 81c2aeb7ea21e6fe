import { inquire } from '../../src/checks/run/inquiry';
import { subjectsOf } from '../../src/cli/check-subjects';
import { loadProver } from '../../src/cli/proving';
import { textAfter } from '../../src/diagnostics/edits';
import { USUAL_TIME } from '../../src/diagnostics/example';
import { nextRepair } from '../../src/repair/offer';

/** The text of one file, once every repair is applied. */
export async function repaired(content, name = 'rules.bolt') {
  const [subject] = subjectsOf([{ name, content }]).rules;
  const repair = await nextRepair(await inquire(subject.root, loadProver, USUAL_TIME), { ...subject, loadProver });
  return repair ? repaired(textAfter(repair.edits[0].span.source, repair.edits), name) : content;
}
