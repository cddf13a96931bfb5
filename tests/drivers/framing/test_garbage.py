"""Noise among sound data changes neither its format nor its clock, and is never fatal."""

import json
import random
import re
import struct

import pytest
from pytest import approx

from drivers.errors import SourceError
from drivers.merging.merger import Merge
from drivers.merging.source_pipeline import Source
from drivers.options import FeedOptions
from tests.drivers.helpers import T0, as_bytes, decoded, read_bytes, roll_times, swing, values, xdr, zda

COUNT = 400
ROLLS = [round(swing(n / 5), 2) for n in range(COUNT)]


def canboat(n, roll):
    data = struct.pack("<BhhhB", 0, 0, 0, round(roll * 174.533), 255).hex(",")
    return f"2025-11-03T10:{n // 300:02d}:{n % 300 / 5:06.3f}Z,3,127257,35,255,8,{data}\n"


STREAMS = {
    "tagged": lambda n, roll: xdr(roll, T0 + n / 5),
    "prefixed": lambda n, roll: f"{T0 + n / 5:.1f} {xdr(roll)}",
    "gps": lambda n, roll: zda(T0 + n / 5) * (n % 5 == 0) + xdr(roll),
    "csv": lambda n, roll: "time_s,roll_deg\n" * (n == 0) + f"{n / 5},{roll}\n",
    "json": lambda n, roll: json.dumps({"time_s": n / 5, "roll_deg": roll}) + "\n",
    "canboat": canboat,
}
STRAYS = [
    b"\xf3\tgx\x13\n7\n",
    b"t\n5\n6\n",
    b"gx\n1\n",
    b"roll\n0.1\n",
    b"time,speed_kn\n",
    b"{\n",
    b'"x\n',
    b'{"gx": 1}\n',
    b'{"roll": 0.1}\n',
    b"03/11/2025 10:15:30 $HEHDT,45.0,T*1E\n",
    b"\x01 3:45 $HEHDT,45.0,T*1E\n\x02 9:45 $HEHDT,45.0,T*1E\n\x03 9:46 $HEHDT,45.0,T*1E\n",
]


def pieces(kind):
    return [as_bytes(STREAMS[kind](n, roll)) for n, roll in enumerate(ROLLS)]


def noise(chance):
    """Random bytes, and short runs of the letters that look most like something."""
    likely = bytes(chance.choices(b'tgxa0123456789.:,;\t\n\n\n"{$\\\x13\xe9', k=chance.randrange(40)))
    likely = re.sub(rb"(?m)^[\d.\t]*,", b"", likely)  # that may be a true row
    return chance.randbytes(chance.randrange(200)) + likely + b"\r\n"


def live(chunks):
    source = Source("live", FeedOptions(), live=True)
    messages = []
    for n, chunk in enumerate(chunks):
        messages += source.place(source.decode(chunk, "", 1 + n / 5, "stream"), 1 + n / 5)
    return Merge().readings(messages + source.finish(), source.tally)


def from_a_file(chunks):
    return decoded(b"".join(chunks))


def assert_whole(readings):
    assert values(readings) == approx(ROLLS, abs=0.01)
    assert roll_times(readings) == approx([n / 5 for n in range(COUNT)], abs=0.21)


@pytest.mark.parametrize("read", [from_a_file, live])
@pytest.mark.parametrize("kind", STREAMS)
def test_strays_and_noise_among_sound_data_do_no_harm(kind, read):
    chunks, chance = pieces(kind), random.Random(1)
    for n in range(20, COUNT):
        chunks[n] += STRAYS[n // 20 % len(STRAYS)] if n % 20 == 0 else noise(chance)
    assert_whole(read(chunks))


@pytest.mark.parametrize("kind", STREAMS)
def test_noise_at_the_start_of_a_live_link_does_no_harm(kind):
    chance = random.Random(2)
    for start in [
        b"\xff\xfe\xf8\x80\n",
        b"\x13\x80" * (kind in ("csv", "tagged")),
        *STRAYS[:7],
        b"".join(noise(chance) for _ in range(50)),
    ]:
        first, *others = pieces(kind)
        assert_whole(live([start + first, *others]))


@pytest.mark.parametrize("error_s", [-3600, -20, -5, 5, 20, 3600])
def test_one_wrong_stamp_moves_no_clock(error_s):
    chunks = pieces("tagged")
    chunks[200] += xdr(30, T0 + 40 + error_s).encode()
    assert_whole(from_a_file(chunks))


@pytest.mark.parametrize("between", ["\x1b[0m ", " \x02", " UdPbC\0"])
def test_a_loggers_date_holds_among_control_bytes(between):
    (reading,) = decoded(f"2025-11-03T10:15:30Z{between}{xdr(1)}")
    assert reading.utc_s == T0


def test_no_table_begins_among_sentences():
    chunks = pieces("tagged")
    chunks[50] += b"time_s,roll_deg,speed_kn\n0,30,9\n900,30,9\n1800,30,9\n"
    readings = from_a_file(chunks)
    assert_whole(readings)
    assert not values(readings, "speed_kn")


def test_a_frame_that_noise_makes_by_chance_is_no_roll():
    frame = bytes.fromhex("55 53 43 05 26 FF 27 3E 00 00 7A")
    assert not values(live([(b"\xf9" * 100 + frame) * 20]))
    assert len(values(live([b"\xf9" * 100 + frame * 20]))) == 20


def test_a_question_that_stops_the_roll_for_good_is_still_asked():
    with pytest.raises(SourceError, match="--column"):
        from_a_file([*pieces("csv"), b"time_s,roll,heel\n", b"99,1,2\n" * 30])


@pytest.mark.parametrize("line", [b"\n", b",,\n", b"# a remark\n", b"time_s,roll_deg\n", b"\\s:a\\" * 20 + b"\n"])
def test_endless_lines_of_nothing_are_refused(tmp_path, monkeypatch, line):
    monkeypatch.setattr("drivers.merging.recorded_sources.MAX_EMPTY_LINES", 3000)
    with pytest.raises(SourceError, match="damaged or empty"):
        read_bytes(tmp_path, b"".join(pieces("csv")) + line * (100_000 // len(line) + 4000))
