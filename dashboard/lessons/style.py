"""The style that the lessons and the board share."""

import streamlit as st

from ..browser import ASSETS


def prepare() -> None:
    style = (ASSETS / "teaching.css").read_text(encoding="utf-8")
    with st.container(key="unseen-teaching"):
        st.html(f"<style>{style}</style>")
