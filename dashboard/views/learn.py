"""/learn: short lessons, each with a figure to play with and a question to answer first."""

from importlib.resources import files
from typing import Any

import streamlit as st

import grass_core as gc
from grass_core import plots

from .. import address
from ..browser import is_narrow
from ..computing import compute
from ..lessons import LESSONS, style
from ..lessons.lesson import Lesson
from ..parts import chart, download, lead

LETTERS = "abc"
NOTEBOOK = "grass-in-a-page.ipynb"


def show() -> None:
    style.prepare()
    tabs = {lesson.name: f"{number} · {lesson.tab}" for number, lesson in enumerate(LESSONS, 1)}
    widget = "selectbox" if is_narrow() else "pills"
    name = address.choice("lesson", "Lesson", tabs, widget=widget, label_visibility="collapsed")
    place = list(tabs).index(name)
    lesson = LESSONS[place]
    if lesson is not LESSONS[-1]:  # Until then, the link to the next page would compete with the next lesson.
        st.html("<style>.stPageLink { display: none; }</style>")
    top = st.container(horizontal=True, vertical_alignment="center", key="lesson-top")
    top.title(lesson.title, anchor=False)
    words, picture = st.columns([6, 7], gap="small" if is_narrow() else "medium")
    with words:
        lead(lesson.text, key="lead-lesson")
        for formula in lesson.formulas:
            st.latex(formula)
    with picture:
        example = _figure(lesson)
    # On a phone the columns stack, and the question belongs after the figure.
    with st.container() if is_narrow() else words:
        _question(lesson, place + 1)
    with st.container() if is_narrow() else top:
        _onward(place, lesson.link(example))
    label = "GRASS in a page: the algorithm in sixty lines, as a notebook"
    download(label, lambda: files("grass_notebooks").joinpath(NOTEBOOK).read_bytes(), NOTEBOOK, type="tertiary")


def _figure(lesson: Lesson) -> Any:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium", key="lesson-controls"):
        controls = lesson.controls()
    example = compute(gc.lesson_example, lesson.name, **controls, doing="Working out the example", name="example")

    def clicked(first: int, second: int) -> None:
        if lesson.clicked:
            address.choose(**lesson.clicked(example, first, second))

    key = f"lesson-{lesson.name}"
    chart(plots.lesson_figure, example, alt=lesson.alt, key=key, on_edge=clicked if lesson.clicked else None)
    lead(lesson.reading(example), key="lead-reading")
    return example


def _question(lesson: Lesson, number: int) -> None:
    question, key = lesson.question(), f"answer{number}"
    options = dict(zip(LETTERS, question.options, strict=True))
    guess = address.value(key, None, lambda letter: LETTERS[list(options).index(letter)])
    with st.container(border=True, key="question"):
        st.markdown(f"**Predict.** {question.text}")
        if guess is None:
            with st.container(horizontal=True, gap="xsmall"):
                for letter, option in options.items():
                    chosen = {key: letter, **question.shows}
                    st.button(option, f"guess-{letter}", on_click=address.choose, kwargs=chosen)
            return
        if guess == LETTERS[question.correct]:
            st.success(f"**Right.** {question.answer}", icon=":material/check_circle:")
        else:
            st.info(f"**Not “{options[guess].lower()}”.** {question.answer}", icon=":material/lightbulb:")
        st.button(
            "Ask again",
            "ask-again",
            type="tertiary",
            on_click=address.choose,
            kwargs=dict.fromkeys([key, *question.shows]),
        )


def _onward(place: int, link: str) -> None:
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center", width="content"):
        for label, step, kind in (("Back", -1, "secondary"), ("Next lesson", 1, "primary")):
            if 0 <= place + step < len(LESSONS):
                lesson = {"lesson": LESSONS[place + step].name}
                st.button(label, type=kind, on_click=address.choose, kwargs=lesson)  # type: ignore[arg-type]
        st.link_button("Open in the dashboard", link, icon=":material/open_in_new:", type="tertiary")
