"""The style and script that the lessons and the board share."""

import streamlit as st

from ..browser import ASSETS


def prepare() -> None:
    style, script = ((ASSETS / f"teaching.{kind}").read_text(encoding="utf-8") for kind in ("css", "js"))
    with st.container(key="unseen-teaching"):
        st.html(f"<style>{style}</style>")
        st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)
