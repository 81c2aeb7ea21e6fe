import { count } from '../diagnostics/wording';
import type { Coverage } from '../simulate/coverage';

/** Writes the gaps and the total, and says whether that reaches `least` percent. */
export function reportCoverage(coverage: Coverage, least: number, write: (text: string) => void): boolean {
  const { seen, total, percent } = coverage.summary();
  for (const gap of coverage.gaps()) write(`${gap}\n`);
  const shortfall = percent < least ? `, below the ${least}% required` : '';
  write(`Coverage: ${Math.floor(percent * 10) / 10}% (${seen} of ${count(total, 'outcome')})${shortfall}\n`);
  return percent >= least;
}
