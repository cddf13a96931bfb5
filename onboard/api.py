"""The public Python API. These names keep working in later releases; every other module is private."""

from drivers.errors import SourceError
from drivers.feed import Feed, FeedOptions
from drivers.reading import Reading
from onboard.criteria.check import check
from onboard.errors import InputError
from onboard.estimator.gm import gm_from_period
from onboard.files.vessel_file import load_vessel
from onboard.interval import Interval
from onboard.watch.assessment import Assessment
from onboard.watch.watch import Watch

__all__ = [
    "Assessment",
    "Feed",
    "FeedOptions",
    "InputError",
    "Interval",
    "Reading",
    "SourceError",
    "Watch",
    "check",
    "gm_from_period",
    "load_vessel",
]
