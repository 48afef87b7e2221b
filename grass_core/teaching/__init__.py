"""The mathematics of the lessons and of experiments by hand: small graphs, solved exactly."""
