"""The logbook's SQLite file: its tables, reading and writing them, and repairing damage.

Start at `schema.py`. The salvage is our own because Python's sqlite3 has no recovery: `.recover` is only in SQLite's
shell, which a ship's computer may lack, and which neither checks our checksums nor counts what is lost.
"""
