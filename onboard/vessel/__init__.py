"""Particulars, booklet tables and a hull in; a checked vessel, at any draught, and its hydrostatics out.

Start at `model.py`.
"""
