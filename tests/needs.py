"""Tests that need a program or data which the project does not bring."""

import os

import pytest


def missing(why):
    """Skip, saying why; but CI has everything, so there it is a failure."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(why)
