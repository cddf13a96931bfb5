"""The repeater: snapshots of the watch in, one live page for a phone out. A paired phone can give some orders.

Start at `page.py`, then `orders.py` and `server.py`.
"""
