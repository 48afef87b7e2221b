"""The server: Streamlit's pages, and beside them the addresses from which the maps are fed."""

from pathlib import Path

import streamlit as st
from grass_dashboard.gate import Gate
from grass_dashboard.hosting import checking_settings
from grass_dashboard.routes import ROUTES
from starlette.middleware import Middleware

app = st.App(
    Path(__file__).with_name("page.py"), routes=ROUTES, middleware=[Middleware(Gate)], lifespan=checking_settings
)
