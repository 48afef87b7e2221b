"""Linear algebra on Laplacians. Internal."""
