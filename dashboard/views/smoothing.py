"""What /partition and /drawing share in showing what sweeps repair."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from .. import address

WHY_SWEEPS = (
    "P's eigenvectors have the right shape but jump where an edge is missing. A Gauss-Seidel sweep moves each node "
    "towards its neighbours in G, which closes the jumps."
)


def smoothing_section() -> tuple[DeltaGenerator, int]:
    """The place for the section's lead, and the number of sweeps chosen."""
    st.header("What smoothing repairs", anchor=False)
    sentence = st.container()
    hint = "Each goes through G's nodes there and back, and then takes the best combinations of the vectors."
    return sentence, address.slider("sweeps", "Gauss-Seidel sweeps", 1, 20, 4, width=260, help=hint)
