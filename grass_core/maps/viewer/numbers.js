// Numbers as people write them, as in `grass_core/wording.py`.

/** @param {number} value */
export function written(value) {
  const size = Math.abs(value);
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "–";
  if (size >= 100 && size < 1e7) return Math.round(value).toLocaleString("en-GB");
  if (size === 0 || (size >= 1e-3 && size < 100)) return String(Number(value.toPrecision(3)));
  const [mantissa, exponent] = value.toExponential(1).split("e");
  const raised = [...String(Number(exponent))].map((digit) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(digit)]);
  return `${mantissa}×10${raised.join("")}`;
}

/** @param {number} value @param {number} low @param {number} high */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}
