"""Every published figure comes from here. Run one with `python -m benchmarks.NAME`."""
