from pathlib import Path

from grass_core import plots


def test_every_figure_is_documented():
    page = (Path(__file__).parents[2] / "docs" / "plots.md").read_text(encoding="utf-8")
    assert [name for name in plots.__all__ if f"`{name}(" not in page] == []
    assert all(getattr(plots, name).__doc__ for name in plots.__all__)
