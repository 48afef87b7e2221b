"""The manual's examples run and print what it shows, its reference is current, and its links lead somewhere."""

import doctest
import importlib
import math
import re

import pytest

import grass_core as gc
from docs.tools import DOCS, PAGES
from docs.tools.docstrings import sections
from docs.tools.examples import EXAMPLE, rerun
from docs.tools.reference import GENERATED, current
from grass_core import plots

ROOT = DOCS.parent
REMEDY = "run python -m docs.tools"
WITH_DOCTESTS = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((ROOT / "grass_core").rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]
NUMBER = re.compile(r" *(\d[\d,]*\.?\d*|\binf\b)(?:e[-+]?\d+|×10\S+)? *")
DURATION = re.compile(r"[\d.e-]+ m?s\b|(?<=seconds) +[\d.e-]+")


def text_of(page):
    return page.read_text(encoding="utf-8")


def words_and_numbers(text):
    pieces = NUMBER.split(DURATION.sub("", text))
    return pieces[::2], [float(number.replace(",", "")) for number in pieces[1::2]]


@pytest.mark.parametrize("page", [page for page in PAGES if EXAMPLE.search(text_of(page))], ids=lambda page: page.name)
def test_the_examples_print_what_the_page_shows(page):
    shown_words, shown_numbers = words_and_numbers(text_of(page))
    words, numbers = words_and_numbers(rerun(page))
    assert words == shown_words, REMEDY
    # Another processor may choose other edges under the same guarantee, and then only the large counts stay close.
    large = {place: shown for place, shown in enumerate(shown_numbers) if 1000 <= shown < math.inf}
    assert {place: numbers[place] for place in large} == pytest.approx(large, rel=0.25), REMEDY


@pytest.mark.parametrize("page", GENERATED)
def test_the_reference_is_current(page):
    assert current(page) == text_of(DOCS / page), REMEDY


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", text_of(page), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("module", WITH_DOCTESTS)
def test_the_docstring_examples_are_true(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = doctest.testmod(importlib.import_module(module))
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_every_public_name_has_a_docstring():
    public = [getattr(module, name) for module in (gc, plots) for name in module.__all__]
    assert [thing for thing in public if callable(thing) and not sections(thing)[""]] == []
