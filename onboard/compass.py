"""Arithmetic on courses."""

from typing import TypeVar

from onboard.units import Array

Degrees = TypeVar("Degrees", float, Array)


def shortest_turn_deg(difference_deg: Degrees) -> Degrees:
    """A difference of two courses, from −180 to 180."""
    return (difference_deg + 180) % 360 - 180
