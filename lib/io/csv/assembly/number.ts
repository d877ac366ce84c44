import { appendDigits, digitsEnd, nonDigits, paddedDigits, wordValue } from './digits';

const PLUS = 43;
const MINUS = 45;
const LETTER_E = 101;

/** All are exact, so one product or quotient with an exact whole number is the double that `Number` gives. */
const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

/** The byte of the decimal mark, or -1 while that is not known. */
let mark: i32 = -1;

export function setDecimalMark(byte: i32): void {
  mark = byte;
}

/** Stores at `out` a cell of up to eight digits, or fewer and a decimal mark, as most prices and sizes are. */
export function scanShortNumber(start: usize, stop: usize, out: usize): bool {
  if (stop - start - 1 >= 8) return false;
  const word = inline.always(paddedDigits(start, stop - start));
  const others = inline.always(nonDigits(word));
  if (others === 0) {
    store<f64>(out, <f64>(<i32>inline.always(wordValue(word))));
    return true;
  }
  const decimals = (<usize>clz(others)) >> 3;
  const markAt = stop - decimals - 1;
  if ((others & (others - 1)) !== 0) return false;
  if (markAt <= start) return false;
  if (<i32>load<u8>(markAt) !== mark) return false;
  const before = (others >> 7) - 1;
  const digits = ((word & before) << 8) | (word & (~before << 8));
  store<f64>(out, <f64>(<i32>inline.always(wordValue(digits))) / load<f64>(POWERS + (decimals << 3)));
  return true;
}

/**
 * Stores a plain decimal number at `out`, or NaN if no digit is there.
 * @returns Where it stopped, or 0 if a double does not hold its digits exactly.
 */
export function scanNumber(start: usize, out: usize): usize {
  const isNegative = load<u8>(start) === MINUS;
  const first = start + <usize>isNegative;
  let end = inline.always(digitsEnd(first));
  let digits = inline.always(appendDigits(0, first, end));
  if (end === first) {
    store<f64>(out, NaN);
    return start;
  }
  let exponent = 0;
  if (<i32>load<u8>(end) === mark) {
    const decimals = end + 1;
    end = inline.always(digitsEnd(decimals));
    digits = inline.always(appendDigits(digits, decimals, end));
    exponent = <i32>(decimals - end);
  }
  if (end - first > 19 || digits >> 53 !== 0) return 0;
  if ((load<u8>(end) | 32) === LETTER_E) {
    const sign = load<u8>(end, 1);
    const powerStart = end + 1 + <usize>(sign === MINUS || sign === PLUS);
    end = digitsEnd(powerStart);
    const power = <i32>appendDigits(0, powerStart, end);
    exponent += sign === MINUS ? -power : power;
    if (end === powerStart || end - powerStart > 3 || abs(exponent) > 22) return 0;
  }
  const scale = load<f64>(POWERS + ((<usize>abs(exponent)) << 3));
  const size = exponent < 0 ? <f64>(<i64>digits) / scale : <f64>(<i64>digits) * scale;
  store<f64>(out, isNegative ? -size : size);
  return end;
}
