"""What every page shares: navigation, sidebar, headline, the Python lines, and the net under them all."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import grass_core as gc
from grass_core.densify import is_warm, warm_up
from grass_core.densify.result import Sparsification

from . import address, browser, sidebar
from .computing import LOG, STORE, compute
from .hosting import stay_off_the_internet
from .text import literal, number
from .view import View
from .views import PAGES, Page
from .visit import begin, visit

COMPILING = "Getting ready. The first start spends some time compiling; later ones do not"
WAITING = {
    "upload": "Upload a graph in the sidebar. Two names on each line are enough, with or without a weight.",
    "suitesparse": "Open a matrix of the SuiteSparse collection in the sidebar.",
}


def main() -> None:
    stay_off_the_internet()
    icon = str(browser.ASSETS / "icon.svg")
    st.set_page_config(page_icon=icon, layout="wide")
    st.logo(str(browser.ASSETS / "logo.svg"), size="large", icon_image=icon)
    links = {page: st.Page(_body, title=page.tab, url_path=page.path or None, default=not page.path) for page in PAGES}
    current = st.navigation(list(links.values()), position="top")
    run_page(next(page for page in PAGES if page.path == current.url_path), links)


def _body() -> None:
    """A change of page discards the widgets that this function drew, so the sidebar stays outside it."""
    visit().body()


def run_page(page: Page, links: dict[Page, Any] | None = None) -> None:
    st.set_page_config(page_title=f"{page.tab} · GRASS Explorer")
    script = browser.prepare()
    top = st.container(horizontal=True, vertical_alignment="bottom", key="top" if page.title else "unseen-title")
    if page.title:
        top.title(page.title, anchor=False)
    this = begin()
    address.arrive(page.path)
    try:
        with st.container(key="page"):
            _guarded(page, top, links[page].run if links else _body)
        this.quiet()
        if links and page is not PAGES[-1]:
            following = PAGES[PAGES.index(page) + 1]
            onward = st.container(horizontal_alignment="right")
            onward.page_link(links[following], label=f"Next: {following.tab}", icon=":material/arrow_forward:")
        browser.write_address(script, this.address)
        if this.then:
            this.then()
    finally:
        this.release()


def _guarded(page: Page, top: DeltaGenerator, run_body: Callable[[], None]) -> None:
    try:
        _show(page, top, run_body)
    except gc.GraphError as error:
        st.error(literal(error), icon=":material/error:")
    except MemoryError:
        st.error("The server ran out of memory. Try a smaller graph or a larger σ.", icon=":material/error:")
    except Exception:
        LOG.exception("The page /%s failed", page.path)
        st.error(
            "This view could not be computed. Try other settings; the server's log has the details.",
            icon=":material/error:",
        )


def _show(page: Page, top: DeltaGenerator, run_body: Callable[[], None]) -> None:
    show = import_module(f"{__package__}.views.{page.module}").show
    if not page.uses_graph:
        _compile()
        visit().body = show
        run_body()
    else:
        with st.sidebar:
            choice, settings = sidebar.controls()
        if choice is None:
            st.info(WAITING[address.value("source", "built-in")], icon=":material/arrow_back:")
            return
        _compile()
        graph = choice.graph
        result = compute(gc.sparsify, graph, **settings, doing="Sparsifying", name="result")
        compute(measure, result, doing="Measuring κ")
        view = View(choice.name, choice.title, result.graph, result, settings)
        _headline(view, top)
        visit().body = partial(show, view)
        run_body()
        STORE.remeasure(visit().keys[id(result)][1])
    if ".show()" in str(visit().recipe):
        with st.expander("Python for this view", icon=":material/code:"):
            st.code(str(visit().recipe), language="python", wrap_lines=True)


def measure(result: Sparsification) -> float:
    """A result finds λmin on first use, which should be in a job and not in every visitor's thread."""
    return result.condition_number


def _compile() -> None:
    if not is_warm():
        compute(warm_up, doing=COMPILING)


def _headline(view: View, top: DeltaGenerator) -> None:
    result, graph = view.result, view.graph
    kept, target = result.sparsifier.n_edges, result.settings.sigma**2
    with top.container(horizontal=True, key="headline"):
        st.metric("Edges kept", f"{kept:,} of {graph.n_edges:,}")
        st.metric("Edges per node", f"{kept / graph.n_nodes:.3f}")
        st.metric(
            "κ and its target σ²",
            f"{number(result.condition_number)} {'≤' if result.converged else '>'} {number(target)}",
            help="The condition number λmax / λmin of the graph against its sparsifier. 1 is identical.",
        )
        st.metric("Time", f"{result.seconds:.2f} s" if result.seconds >= 0.1 else f"{1000 * result.seconds:.0f} ms")
    if browser.is_narrow():  # The sidebar is folded away, and the list of pages with it.
        st.caption(f"**{literal(view.title)}**. Tap » for the controls and pages.")
    if not result.converged:
        spent = result.settings.max_extra_edges is not None
        reason = "the edge budget ran out first" if spent else "rounding errors prevent a proof"
        st.warning(f"The target was not reached: {reason}.", icon=":material/flag:")
