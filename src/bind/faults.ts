// Holds the faults of a rule until it is finished, each with the calls that led to it.

import type { Fault, Note } from '../diagnostics/problem';
import type { Reporter } from '../diagnostics/reporter';
import { contains } from '../diagnostics/source';
import { type Expr, invalid } from '../rules/expression';
import type { FaultLog, Frame } from './frame';

const MOST_NOTES = 3;
const STEPS_PER_FAULT = 50;

export class PendingFaults implements FaultLog {
  private pending: Fault[] = [];

  constructor(private readonly reporter: Reporter) {}

  fail(fault: Fault, frame: Frame): Expr {
    this.pending.push(withUses(fault, frame));
    frame.binder.budget.spend(STEPS_PER_FAULT, fault.span);
    return invalid(fault.span);
  }

  warn(fault: Fault, frame: Frame): void {
    this.reporter.warning(withUses(fault, frame));
  }

  readonly suggest: FaultLog['suggest'] = (...hint) => this.reporter.suggest(...hint);

  /** The faults since the last call. */
  take(): readonly Fault[] {
    const faults = this.pending;
    if (faults.length > 0) this.pending = [];
    return faults;
  }
}

/** For binding code whose faults are reported elsewhere. */
export const IGNORED_FAULTS: FaultLog = {
  fail: ({ span }) => invalid(span),
  warn: () => undefined,
  suggest: (_name, _candidates, help) => ({ help }),
};

function withUses(fault: Fault, { use, subject }: Frame): Fault {
  const uses: Note[] = [];
  for (let at = use; at; at = at.outer) {
    if (!contains(at.span, fault.span))
      uses.push({ message: `in \`${at.declaration.name.name}\`, used here`, span: at.span });
  }
  const notes = [
    ...(fault.notes ?? []),
    ...(uses.length > MOST_NOTES ? [...uses.slice(0, MOST_NOTES - 1), ...uses.slice(-1)] : uses),
  ];
  const { placedAt } = subject;
  if (placedAt && !contains(placedAt, fault.span)) notes.push({ message: 'the type is placed here', span: placedAt });
  return { ...fault, notes };
}
