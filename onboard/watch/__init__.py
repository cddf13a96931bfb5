"""Readings in, assessments out, with no I/O, thread or clock. Start at `watch.py`.

sensors → witnesses → findings → concerns → verdict
"""
