"""No bytes crash a reader, and where a stream is split changes nothing."""

import contextlib
import json
import math
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from drivers.errors import SourceError
from drivers.feed import FeedOptions, decode_stream
from drivers.formats.checksum import all_sound
from drivers.merging.source_pipeline import Source
from drivers.reading import SIGNALS
from drivers.text import read_table
from tests.drivers.helpers import T0, nmea, xdr, zda

ANY = FeedOptions(need_clock=False)
WIT = bytes.fromhex("55 53 43 05 26 FF 27 3E 00 00 7A")
SAMPLES = [
    "".join(zda(T0 + n) + xdr(n) * 3 + nmea("HEHDT,45.0,T") for n in range(8)).encode(),
    "".join(xdr(n, T0 + stamp) for n, stamp in enumerate([0, 1, 1, 3, 2, 4, 900, 5, 6, -50, -49, 70, 71])).encode(),
    ("Prøve\r\nTime (s);Roll (°)\r\n" + "".join(f"{n},5;-{n},25\r\n" for n in range(9))).encode("utf-16"),
    ("시간(초),횡경사(도)\r" + "".join(f"{n},{n}\r" for n in range(9))).encode("cp949"),
    b"time,gx_dps,gy_dps,gz_dps,ax,ay,az\n" + b"".join(b"2025-11-03T10:15:3%d,1,2,3,0,0.1,1\n" % n for n in range(9)),
    b"\x01" + WIT * 14,
    (b"\x55\x61" + bytes(range(18))) * 14,
    b":0A0010  0035F 0740 -0120\r\n" * 5,
    b"A101530.250 23FF3 1F119 01FF7F2FFF0C05FF\n10:15:30.350 R 0DF11923 01 FF 7F 2F FF 0C 05 FF\n",
    b'{"updates":[{"timestamp":"2025-11-03T10:15:30Z","values":[{"path":"navigation.attitude","value":{"roll":0.1}}]}]}\n',
    b'{"payload":[{"name":"gravity","time":1762164930250000000,"values":{"x":1,"y":0,"z":9.7}}]}\n',
    json.dumps([{"time_s": n, "roll_deg": n} for n in range(3)], indent=1).encode(),
]
ADDRESSES = (
    "IIXDR IIHRM PASHR PSXN PRDID PHTRO PFEC PCDIN VWVHW VDVBW GPVTG GPRMC GPGGA GPGLL GPZDA HCHDG WIMWV WIMWD ERRPM"
)
WORDS = [
    "",
    "A",
    "D",
    "T",
    "N",
    "E",
    "R",
    "ROLL",
    "ATT",
    "23",
    "GPatt",
    "1",
    "-1",
    "1e999",
    "nan",
    "9" * 30,
    "101530",
    "031125",
]
KEYS = "updates values path value payload name time time_s roll roll_deg context self x source timestamp data gravity"
ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.sampled_from([*KEYS.split(), "navigation.attitude"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS.split()), inner, max_size=4),
    max_leaves=12,
)


@st.composite
def damaged(draw):
    data = bytearray(draw(st.sampled_from(SAMPLES)))
    for _ in range(draw(st.integers(0, 5))):
        at = draw(st.integers(0, len(data)))
        data[at : at + draw(st.integers(0, 4))] = draw(st.binary(max_size=4) | st.sampled_from(WORDS).map(str.encode))
    return bytes(data)


SENTENCES = st.tuples(st.sampled_from(ADDRESSES.split()), st.lists(st.sampled_from(WORDS), max_size=14)).map(
    lambda parts: nmea(",".join([parts[0], *parts[1]])).encode()
)
PIECES = st.binary(max_size=60) | damaged() | SENTENCES | ANY_JSON.map(lambda value: json.dumps(value).encode() + b"\n")


@settings(max_examples=250)
@given(st.lists(PIECES, max_size=5))
def test_no_bytes_crash_a_reader_or_give_an_impossible_reading(pieces):
    source = Source("live", FeedOptions(), live=True)
    for number, piece in enumerate(pieces, 1):
        source.place(source.decode(piece, "", number, "datagram"), number)
    source.finish()
    with contextlib.suppress(SourceError):
        readings = list(decode_stream(pieces, "fuzz", ANY))
        numbers = [getattr(each, name) for each in readings for name in ("time_s", "utc_s", *SIGNALS)]
        assert all(math.isfinite(number) for number in numbers if number is not None)
        times = [each.time_s for each in readings if each.roll_deg is not None]
        assert times == sorted(times)


def outcome(chunks):
    try:
        return list(decode_stream(chunks, "split", ANY))
    except SourceError as error:
        return str(error)


def test_a_byte_at_a_time_changes_nothing():
    for data in SAMPLES:
        assert outcome([data[n : n + 1] for n in range(len(data))]) == outcome([data])
        assert any(each.roll_deg for each in outcome([data]))


@settings(max_examples=150)
@given(damaged(), st.lists(st.integers(0, 1500), max_size=8))
def test_splitting_anywhere_changes_nothing(data, cuts):
    edges = [0, *sorted(cuts), len(data) + 1500]
    assert outcome([data[edges[n] : edges[n + 1]] for n in range(len(edges) - 1)]) == outcome([data])


@given(data=st.binary(max_size=80) | st.text('0123.,;\t" \nxm(°)#-', max_size=80).map(str.encode) | damaged())
def test_no_bytes_crash_the_table_reader(tmp_path_factory, data):
    path = tmp_path_factory.getbasetemp() / "table.csv"
    path.write_bytes(data)
    with contextlib.suppress(SourceError):
        table = read_table(path)
        assert all(map(math.isfinite, table.numbers(0)))


@settings(max_examples=25)
@given(st.lists(st.tuples(st.integers(0, 20_000), st.sampled_from(b"$*\\!\nA7c")), max_size=3))
def test_checking_many_lines_at_once_passes_no_damage(changes):
    data = bytearray("".join(xdr(n / 10, T0 + n) for n in range(500)).encode())
    assert all_sound(bytes(data))
    for at, byte in changes:
        data[at] = byte
    assert outcome([bytes(data)]) == outcome(bytes(data).splitlines(keepends=True))


def test_the_short_cut_for_long_sound_logs_reads_what_line_by_line_reading_does():
    lines = [xdr(n % 9, T0 + n / 5) + nmea("HEHDT,45.0,T") * (n % 5 == 0) for n in range(3000)]
    odd = [nmea("IIXDR,A,1_0,D,ROLL"), nmea("PRDID,1"), nmea("PRDID,1,500,2"), "a remark\r\n", nmea("GPTXT,hello")]
    for number, line in enumerate(odd, 1):
        lines[500 * number] += line
    data = "".join(lines).encode()
    in_blocks = list(decode_stream([data[at : at + 20_000] for at in range(0, len(data), 20_000)]))
    assert in_blocks == list(decode_stream(data.splitlines(keepends=True)))
    assert sum(each.roll_deg is not None for each in in_blocks) == 3000


@pytest.mark.parametrize(
    "prefix", ["%Y-%m-%dT%H:%M:%S.%fZ ", "%y+%j:%H:%M:%S.%f ", "%d/%m/%Y %H:%M:%S.%f,", "%s.%f ", "%H:%M:%S.%f "]
)
def test_the_short_cut_reads_a_loggers_stamps_as_line_by_line_reading_does(prefix):
    moments = (datetime(2025, 12, 31, 23, 58) + timedelta(seconds=step / 5) for step in range(1500))
    lines = [(f"{moment:{prefix}}" + nmea(f"PSXN,23,{moment.second / 9:.2f},1,2,0")).encode() for moment in moments]
    blocks = [b"".join(lines[start : start + 300]) for start in range(0, len(lines), 300)]
    quick, slow = ([(each.time_s, each.utc_s or 0) for each in decode_stream(chunks)] for chunks in (blocks, lines))
    assert len(quick) == 1500 and np.allclose(quick, slow, rtol=0, atol=1e-5)
