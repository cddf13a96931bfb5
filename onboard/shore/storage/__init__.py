"""The shore's database, SQLite or PostgreSQL. Start at `store.py`."""
