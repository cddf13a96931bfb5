"""The ship as a wave buoy: a record of its motions in, the sea out.

Start at `record.py`. It makes `spectra.py`, `fit.py` weighs trial seas against them, and `summary.py` reports one.
"""
