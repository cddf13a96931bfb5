"""What we tell other equipment: NMEA sentences, and a writer that never holds up the watch."""

from drivers.output.sentences import alr, hrm
from drivers.output.writer import Writer

__all__ = ["Writer", "alr", "hrm"]
