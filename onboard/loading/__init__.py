"""A vessel and what is aboard in; its draught, trim, list, GM and criteria out, with what more it can take.

Start at `contents.py`, then `calculation.py`. `weights.py` does the sums, and `margins.py` the searches.
"""
