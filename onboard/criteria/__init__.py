"""A vessel and a GM in; the GZ curve, each rule's findings, the required GM and the least freeboard out.

Start at `check.py`. The limit is in `required.py`, and in `estimate.py` where the vessel file cannot settle it.
"""
