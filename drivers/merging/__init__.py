"""The samples of several sources in; one stream of Readings out, with one sensor chosen for each signal.

Start at `source_pipeline.py`, then `merger.py`.
"""
