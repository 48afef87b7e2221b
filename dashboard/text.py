"""Keep users' text as text."""

import re

from grass_core.wording import counted, number

__all__ = ["counted", "literal", "number", "percent"]


def literal(text: object) -> str:
    """Markdown that shows `text` exactly: no markup, links, formulas or emoji."""
    # Streamlit finds links, emoji and arrows after it has undone the escapes, so a word joiner breaks them.
    broken = re.sub(r"(:(?=\S)|@|(?<=www)(?=\.)|-(?=[->])|<(?=[-=])|>(?==))", "\\1\u2060", str(text))
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(broken.split()))


def percent(share: float) -> str:
    return f"{share:.2%}" if 0 < share < 0.01 else f"{share:.1%}".replace(".0%", "%")
