"""A hull and a sea in, its motions and added resistance out; or its motions in, and the sea out.

Start at `sea.py`, then `response.py`; for the other way, at `wave_buoy/`.
"""
