"""Side-by-side measurements. Each module runs as `python -m benchmarks.NAME` and writes its table into the docs."""
