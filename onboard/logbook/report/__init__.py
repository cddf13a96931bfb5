"""Records in; the voyage report, and the parts of it that the shore's pages share, out.

Start at `voyage.py`.
"""
