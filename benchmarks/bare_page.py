"""The yardstick of benchmarks/redraw.py: a slider and one chart of 10,000 segments, with no mathematics."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

SEGMENTS = 10_000

sigma = st.sidebar.slider("σ", 1.0, 20.0, 5.0, 0.5, key="sigma")
rng = np.random.default_rng(round(10 * sigma))
starts = rng.random((SEGMENTS, 2))
ends = starts + 0.01 * rng.standard_normal((SEGMENTS, 2))
x, y = np.stack([starts, ends, np.full_like(starts, np.nan)], axis=1).reshape(-1, 2).T.astype(np.float32)
trace = go.Scattergl if st.query_params.get("renderer") == "webgl" else go.Scatter
st.plotly_chart(go.Figure(trace(x=x, y=y, mode="lines", line={"width": 1})))
st.html(f"<script>document.body.dataset.run = '{sigma}'</script>", unsafe_allow_javascript=True)
