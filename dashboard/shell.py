"""What every page shares: navigation, sidebar, headline, the Python lines, and the net under them all."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import grass_core as gc
from grass_core.densify import is_warm, warm_up
from grass_core.maps import headline

from . import address, browser, collection, dial, feeds, sidebar, upload
from .calls import LOG, STORE
from .computing import compute
from .text import literal
from .view import View
from .views import PAGES, Page
from .visit import begin, visit
from .warmup import warm_up_the_rest

COMPILING = "Getting ready. The first start spends some time compiling; later ones do not"


def main() -> None:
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
    browser.prepare()
    top = st.container(horizontal=True, vertical_alignment="bottom", key="top" if page.title else "unseen-title")
    if page.title:
        top.title(page.title, anchor=False)
    this = begin()
    address.arrive(page.path)
    dial.listen()
    try:
        with STORE.attending(), st.container(key="page"):
            _guarded(page, top, links[page].run if links else _body)
        this.quiet()
        if links and page is not PAGES[-1]:
            following = PAGES[PAGES.index(page) + 1]
            onward = st.container(horizontal_alignment="right")
            onward.page_link(links[following], label=f"Next: {following.tab}", icon=":material/arrow_forward:")
        view = this.view
        live = view and {
            "feed": feeds.offer(view, this.calls),
            "stop": view.stop,
            "facts": compute(headline, view.result),
        }
        browser.finish(this.address, {"stamp": dial.stamp(), **(live or {})})
        warm_up_the_rest()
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
            if address.value("source", "built-in") == "suitesparse":
                collection.browse()
            else:
                st.info(upload.invitation(), icon=":material/arrow_back:")
            return
        _compile()
        graph = choice.graph
        result = compute(gc.sparsify, graph, **settings, doing="Sparsifying", name="result")
        view = visit().view = View(choice.name, choice.title, result.graph, result, settings)
        _headline(view, top)
        visit().body = partial(show, view)
        run_body()
        STORE.remeasure(visit().calls.key_of(result))
    if ".show()" in str(visit().recipe):
        with st.expander("Python for this view", icon=":material/code:"):
            st.code(str(visit().recipe), language="python", wrap_lines=True)


def _compile() -> None:
    if not is_warm():
        compute(warm_up, doing=COMPILING)


def _headline(view: View, top: DeltaGenerator) -> None:
    result = view.result
    # A result finds λmin on first use, which should be in a job and not in every visitor's thread.
    facts = compute(headline, result, doing="Measuring κ")
    hint = "The condition number λmax / λmin of the graph against its sparsifier. 1 is identical."
    with top.container(horizontal=True, key="headline"):
        for name, value in facts.items():
            st.metric(name, value, help=hint if "κ" in name else None)
    if browser.is_narrow():  # The sidebar is folded away, and the list of pages with it.
        st.caption(f"**{literal(view.title)}**. Tap » for the controls and pages.")
    if (advice := visit().advice) and (needed := compute(result.fitting_estimate)):
        words = f"Fitted weights would need only about **{needed:,}** of these {result.kept.sum():,} edges."
        advice.info(words, icon=":material/lightbulb:")
    if not result.converged:
        spent = result.settings.max_extra_edges is not None
        reason = "the edge budget ran out first" if spent else "rounding errors prevent a proof"
        st.warning(f"The target was not reached: {reason}.", icon=":material/flag:")
