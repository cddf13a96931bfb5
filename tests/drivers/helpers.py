import math
import os
import threading
from datetime import UTC, datetime
from functools import reduce

from drivers.feed import Feed, FeedOptions, decode_stream
from drivers.links.serial_port import BAUD_RATES
from tests.broker import wait_until

T0 = 1762164930.0  # 2025-11-03 10:15:30 UTC


def xor(text):
    return f"{reduce(lambda total, letter: total ^ ord(letter), text, 0):02X}"


def nmea(body, stamp=None):
    tag = "" if stamp is None else f"\\c:{stamp}*{xor(f'c:{stamp}')}\\"
    return f"{tag}${body}*{xor(body)}\r\n"


def xdr(roll_deg, stamp_s=None, talker="II"):
    return nmea(f"{talker}XDR,A,{roll_deg:.3f},D,ROLL", None if stamp_s is None else round(1000 * stamp_s))


def zda(utc_s, stamp_s=None):
    moment = datetime.fromtimestamp(utc_s, UTC)
    body = f"GPZDA,{moment:%H%M%S}.{moment.microsecond // 10000:02d},{moment:%d,%m,%Y},,"
    return nmea(body, None if stamp_s is None else round(1000 * stamp_s))


def swing(time_s, period_s=8.0):
    return 5 * math.sin(2 * math.pi * time_s / period_s)


def as_bytes(data):
    return data if isinstance(data, bytes) else "".join(data).encode()


def decoded(data, name="stream", **options):
    return list(decode_stream([as_bytes(data)], name, FeedOptions(need_clock=False, **options)))


def values(readings, signal="roll_deg"):
    return [getattr(each, signal) for each in readings if getattr(each, signal) is not None]


def roll_times(readings):
    times = [each.time_s for each in readings if each.roll_deg is not None]
    return [time - times[0] for time in times]


def read(path, **options):
    """The readings of a file, and its health at the end."""
    with Feed([str(path)], FeedOptions(**options)) as feed:
        return list(feed), feed.health()[0]


def read_bytes(folder, data, name="record.log", **options):
    (folder / name).write_bytes(as_bytes(data))
    return read(folder / name, **options)


class Listener:
    """A live feed, drained by a thread."""

    def __init__(self, *sources, **options):
        self.feed = Feed(sources, FeedOptions(**options))
        self.readings = []
        self._thread = threading.Thread(target=self._drain)

    def _drain(self):
        for reading in self.feed:
            self.readings.append(reading)

    @property
    def health(self):
        return self.feed.health()[0]

    def connected(self):
        wait_until(lambda: all(link.connected for link in self.feed.links.values()))
        return self

    def wait_for(self, count, signal="roll_deg"):
        wait_until(lambda: len(values(self.readings, signal)) >= count)
        return values(self.readings, signal)

    def wait_for_lines(self, count):
        wait_until(lambda: sum(each.good_lines for each in self.feed.health()) >= count)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *error):
        self.feed.__exit__(*error)
        self._thread.join(10)
        assert not self._thread.is_alive()


class Pty:
    """The far end of a serial line."""

    def __init__(self):
        import tty

        self.far, self._near = os.openpty()
        tty.setraw(self._near)
        self.name = os.ttyname(self._near)

    @property
    def baud(self):
        import termios

        speed = termios.tcgetattr(self.far)[4]
        return next(baud for baud in BAUD_RATES if getattr(termios, f"B{baud}") == speed)

    def send(self, data):
        data = as_bytes(data)
        while data:
            data = data[os.write(self.far, data) :]

    def close(self):
        if self.far is not None:
            os.close(self.far)
            os.close(self._near)
            self.far = None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()
