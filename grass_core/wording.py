"""Numbers as people write them."""

import math


def number(value: float) -> str:
    """About three significant figures, without an exponent where people would write none."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "–"
    if value == 0 or 1e-3 <= abs(value) < 1e7:
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    mantissa, exponent = f"{value:.1e}".split("e")
    return f"{mantissa}×{power_of_ten(int(exponent))}"


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def counted(count: int, singular: str, plural: str = "") -> str:
    """'1 edge', '2,000 edges'."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"
