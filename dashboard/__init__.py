"""The Streamlit dashboard, installed as `grass_dashboard`."""
