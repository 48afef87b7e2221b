"""The script that Streamlit runs for each view. It cannot use relative imports, so it only hands over."""

from grass_dashboard.shell import main

main()
