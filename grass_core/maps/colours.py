"""One colour for each meaning. They are of middling lightness, so that they suit light and dark pages alike."""

GRAPH = "#7f8a9d"
TREE = "#3a86d8"
RECOVERED = "#f26a1b"
DROPPED = "#a3a9b5"
SPARSIFIER = "#12a086"
SIMILAR = "#a678de"
HIGHLIGHT = "#e6275f"
# Streamlit and the viewer swap this near-black for the page's text colour. Anywhere else it is simply ink.
INK = "#000037"
# For things with no fixed meaning, such as clusters and rival methods.
CATEGORIES = (
    *("#8a63d2", "#dba112", "#3fb8d9", "#7aa832", "#a8704a", "#e08cc0"),
    *("#5566c4", "#ee9a8a", "#2f7f86", "#b9a8e8", "#8c8420", "#a8364e"),
)
