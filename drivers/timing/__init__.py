"""From stamps, GPS time, a given rate or arrival, to one steady timeline.

Each stage takes samples and hands on those that are ready. None depends on how the samples are batched. `now_s` is
the monotonic clock on a live link, where nothing may wait long; 0 in a file; and infinite at the end.

Start at `timeline.py`.
"""
