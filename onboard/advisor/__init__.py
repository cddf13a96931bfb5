"""A ship and a sea in; its hazards on every course, and advice on course and speed, out.

Start at `seaway.py`, which gathers the hazards, then `advice.py`.
"""
