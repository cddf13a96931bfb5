"""The running watch in; what a screen or a phone shows of it out, in this process or another.

Start at `snapshot.py`, then `summary.py`.
"""
