"""The server: Streamlit's pages, and beside them the addresses from which the maps are fed."""

from pathlib import Path

import streamlit as st
from grass_dashboard.routes import ROUTES

app = st.App(Path(__file__).with_name("page.py"), routes=ROUTES)
