// Exact fractions, which is how the solver reads and writes numbers.

export interface Rational {
  readonly top: bigint;
  /** Above zero. */
  readonly bottom: bigint;
}

/** Stands for Infinity: the first power of two beyond every double. */
const BEYOND = 2n ** 1024n;

export function toRational(value: number): Rational {
  if (!Number.isFinite(value)) return { top: value > 0 ? BEYOND : -BEYOND, bottom: 1n };
  let [scaled, bottom] = [value, 1n];
  for (; !Number.isInteger(scaled); bottom *= 2n) scaled *= 2;
  return { top: BigInt(scaled), bottom };
}

/** A double at or next to the fraction. */
export function toDouble({ top, bottom }: Rational): number {
  if (bottom === 1n) return Number(top);
  const shift = Math.max(0, 80 + bottom.toString(2).length - top.toString(2).length);
  const half = shift >> 1;
  return (Number((top << BigInt(shift)) / bottom) / 2 ** half) * 2 ** (half - shift);
}

export function compare(a: Rational, b: Rational): number {
  const difference = a.top * b.bottom - b.top * a.bottom;
  return difference === 0n ? 0 : difference < 0n ? -1 : 1;
}

/** The next double above or below. */
export function neighbour(value: number, direction: 1 | -1): number {
  if (value === 0) return direction * Number.MIN_VALUE;
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, value);
  bits.setBigInt64(0, bits.getBigInt64(0) + BigInt(direction * Math.sign(value)));
  return bits.getFloat64(0);
}

export function printRational({ top, bottom }: Rational): string {
  const size = top < 0n ? -top : top;
  const text = bottom === 1n ? `${size}.0` : `(/ ${size}.0 ${bottom}.0)`;
  return top < 0n ? `(- ${text})` : text;
}
