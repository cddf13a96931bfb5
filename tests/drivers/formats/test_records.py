"""Records as people save them, and the real ones."""

import gzip
import re
import statistics
import zipfile

import pytest
from pytest import approx

from drivers.errors import SourceError
from drivers.feed import Feed, FeedOptions
from drivers.text.lines import MAX_LINE_BYTES
from tests.drivers.helpers import T0, read, read_bytes, roll_times, swing, values, xdr

ROWS = [(index / 4, round(swing(index / 4), 3)) for index in range(40)]
ROLLS = [roll for _, roll in ROWS]


def table(header="time_s,roll_deg", row="{},{}", end="\n"):
    return end.join([header, *(row.format(*each) for each in ROWS)]) + end


@pytest.mark.parametrize(
    "data",
    [
        table().encode("utf-8-sig"),
        table("Time (s),Roll (°)", end="\r\n").encode("utf-16"),
        table("Time (s)\tHeel [deg]", "{}\t{}").encode("utf-16-be"),
        table("시간(초),횡경사(도)").encode("cp949"),
        table("Time (s),Roll (°)").encode("cp949"),
        table("Prøvetur på Ærø\n\nTime (s);Roll (°)", "{};{}", "\r").replace(".", ",").encode("cp1252"),
        table("sep=;\nRoll trial;;\n;;\nTime;Roll;\n(s);(deg);", "{};{};\n").encode(),
        table('"Time, s","Roll, deg"', '"{}","{}"').replace(".", ",").encode(),
        table("# time_s roll_deg", "  {}   {}").encode(),
        table("Roll test, 3 November\nnote,TIME_S,RollDeg", "calm,{},{}").encode(),
        table(",time_s,roll_deg", ",{},{}").encode(),
        table().replace("-", "−").replace("5.0,", "\ntime_s,roll_deg\n5.0,").encode(),
        table("time,roll").encode(),
        table('"Time\n(s)","Roll\n(deg)"').encode(),
        table("time_s,roll_deg\n# roll and time as logged").replace("\n7.0,", "\nroll, restarted\n7.0,").encode(),
        table(row="{} s,{}°").encode(),
        re.sub(r"-(.*)", r"(\1)", table()).encode(),
        gzip.compress(table().encode("utf-16")),
    ],
)
def test_a_record_reads_the_same_however_it_is_saved(tmp_path, data):
    readings, _ = read_bytes(tmp_path, data)
    assert values(readings) == ROLLS
    assert roll_times(readings) == approx([time for time, _ in ROWS])


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("time", "2025-11-03T10:15:3{}Z", {}),
        ("time", "2025-11-03 오전 10:15:3{}", {}),
        ("time", "3 Nov 2025 10:15:3{} AM", {}),
        ("Date,Time", "03.11.2025,10:15:3{}", {}),
        ("time", "11/03/2025 10:15:3{}", {"date_order": "mdy"}),
        ("time", "03/11/25 10:15:3{}", {"date_order": "dmy"}),
        ("timestamp", "176216493{}000", {}),
        ("time_ms", "176216493{}000", {}),
        ("time,time_s", "2025-11-03 10:15:30,{}", {}),
    ],
)
def test_times_in_many_spellings(tmp_path, header, row, options):
    lines = [f"{header},roll_deg\n", *(f"{row.format(second)},1\n" for second in range(8))]
    assert [each.utc_s for each in read_bytes(tmp_path, lines, **options)[0]] == approx(
        [T0 + n for n in range(8)], abs=1e-3
    )


@pytest.mark.parametrize(
    ("text", "message", "options"),
    [
        (
            "time_s,roll\n0,0.1\n1,0.2\n",
            "--column roll=roll:deg or --column roll=roll:rad",
            {"columns": ("roll=roll:rad",)},
        ),
        ("time_s,roll (%)\n0,0.1\n1,0.2\n", "unit of 'roll (%)' is not known", {"columns": ("roll=2:deg",)}),
        ("time_s,Roll (°),Heel (°)\n0,1,2\n1,1,2\n", "may each be the roll", {"columns": ("roll=heel",)}),
        ("time,roll_deg\n03/11/2025 10:15:30,1\n", "line 2: the date 03/11/2025", {"date_order": "dmy"}),
        ("time,roll_deg\n" + "".join(f"{n}00,1\n" for n in range(9)), "time=time:ms", {"columns": ("time=time:ms",)}),
        ("time_s,tilt\n0,1\n1,2\n", "columns time_s, tilt", {"columns": ("roll=tilt:deg",)}),
        ("a,b\n0,1\n1,2\n", "columns a, b", {"columns": ("time=a:s", "roll=b:deg")}),
        ("0,1\n1,2\n", "2 columns of numbers with no headings", {"columns": ("time=1:s", "roll=2:deg")}),
        ("t,gx,gy,gz,ax,ay,az\n0,0,0,0,0,0,1\n", "gyro=X,Y,Z:deg/s", {"columns": ("gyro=gx,gy,gz:deg/s",)}),
    ],
)
def test_what_is_ambiguous_is_refused_and_an_option_settles_it(tmp_path, text, message, options):
    with pytest.raises(SourceError) as refusal:
        read_bytes(tmp_path, text, need_roll=True)
    assert message in str(refusal.value)
    assert "record.log" in str(refusal.value)
    assert values(read_bytes(tmp_path, text, need_roll=True, **options)[0])


def test_decimal_commas_between_commas_are_not_misread(tmp_path):
    with pytest.raises(SourceError, match="semicolons"):
        read_bytes(tmp_path, table().replace(".", ","), need_roll=True)


def test_a_row_for_another_signal_is_no_repeat_of_the_roll(tmp_path):
    readings, _ = read_bytes(tmp_path, table("time_s,roll_deg,speed_kn,simulated", "{0},,9,1\n{0},{1},,1"))
    assert roll_times(readings) == approx([time for time, _ in ROWS])
    assert [each.time_s for each in readings[:2]] == [0, 0]
    assert all(each.simulated for each in readings)


def test_a_speed_of_unknown_unit_is_left_out_with_a_note(tmp_path):
    readings, health = read_bytes(tmp_path, table("time_s,roll_deg,speed", "{},{},5"))
    assert (values(readings, "speed_kn"), values(readings)) == ([], ROLLS)
    assert "speed=speed:kn" in health.notes[0]


def test_a_line_past_the_limit_is_skipped(tmp_path):
    readings, health = read_bytes(tmp_path, [xdr(1, T0), "x" * (MAX_LINE_BYTES + 9) + "\n", xdr(2, T0 + 1)])
    assert (values(readings), health.bad_lines) == ([1, 2], 1)


@pytest.mark.parametrize("filling", [b"\0", b"x\n"])
def test_a_gzip_bomb_is_refused_early(tmp_path, filling):
    (tmp_path / "bomb.gz").write_bytes(gzip.compress(filling * 5_000_000) * 1000)
    with Feed([str(tmp_path / "bomb.gz")]) as feed, pytest.raises(SourceError, match="too much of it cannot be read"):
        list(feed)
    assert feed.progress() < 0.2


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ([f"{n}.csv" for n in range(201)], "past the limits"),
        (["[Content_Types].xml"], "Save the sheet as CSV"),
        (["a", "b"], "holds 'a', 'b'"),
    ],
)
def test_zips_that_are_no_record(tmp_path, names, message):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for name in names:
            archive.writestr(name, "")
    with pytest.raises(SourceError, match=message):
        read(tmp_path / "a.zip")


@pytest.mark.parametrize("data", [gzip.compress(table().encode())[:-20], b"PK\x03\x04 and no more"])
def test_a_damaged_archive_is_named(tmp_path, data):
    with pytest.raises(SourceError, match=r"record\.log: the (packed file|zip)"):
        read_bytes(tmp_path, data)


def test_files_of_one_voyage_are_lined_up_by_date(tmp_path):
    (tmp_path / "roll.log").write_text("".join(xdr(1, T0 + second) for second in range(20)))
    (tmp_path / "log.csv").write_text("time,speed_kn\n2025-11-03T10:15:40.5Z,9\n2025-11-03T10:15:41.5Z,9\n")
    with Feed([str(tmp_path / "roll.log"), str(tmp_path / "log.csv")], FeedOptions(speed=1000)) as feed:
        readings = list(feed)
    assert [each.time_s for each in readings if each.speed_kn] == approx([10.5, 11.5])
    assert [each.time_s for each in readings] == sorted(each.time_s for each in readings)
    assert feed.progress() == 1


@pytest.mark.parametrize(
    ("name", "count", "rms_deg", "step_s"),
    [
        ("gould-seapath.log", 2000, 1.08, 1),
        ("palmer-seapath.log", 714, 0.57, 1),
        ("kvlcc2-roll-decay.csv", 9166, None, 0.01),
    ],
)
def test_real_records_of_roll(real_records, name, count, rms_deg, step_s):
    readings, health = read(real_records / name)
    assert (len(values(readings)), health.bad_lines) == (count, 0)
    assert roll_times(readings)[-1] == approx((count - 1) * step_s, rel=0.001)
    if rms_deg:
        assert (statistics.pstdev(values(readings)), health.notes) == (approx(rms_deg, abs=0.01), ())
    else:
        assert 5 < max(values(readings)) < 15
        assert "radians" in health.notes[-1]


@pytest.mark.parametrize(("sensor", "mean_deg"), [(None, 3.2), ("27", -4.9)])
def test_two_real_sensors_are_never_mixed(real_records, sensor, mean_deg):
    readings, health = read(real_records / "n2k-two-attitude-sensors.raw", sensor=sensor)
    assert statistics.mean(values(readings)) == approx(mean_deg, abs=0.1)
    assert sensor or "Also heard: source 27" in health.notes[0]


@pytest.mark.parametrize(
    ("name", "count"),
    [("n2k-repeated-stamps.raw", 1367), ("n2k-yacht-devices.raw", 26), ("gofree-malformed-xdr.log", 141)],
)
def test_awkward_real_records(real_records, name, count):
    times = roll_times(read(real_records / name)[0])
    assert len(set(times)) == count
    assert times == sorted(times)


@pytest.mark.parametrize("name", ["yacht-no-roll.log", "palmer-gps-no-checksums.log"])
def test_a_real_record_with_no_roll_says_so(real_records, name):
    with pytest.raises(SourceError, match=r"No roll found\. Heard: sentences .*VTG"):
        read(real_records / name, need_roll=True)


def test_the_filter_follows_a_real_units_own_roll(real_records):
    path = real_records / "buoy-raw-imu.dat"
    ours = values(read(path, rate_hz=10, columns=("gyro=5,6,7:rad/s", "accel=8,9,10:g"))[0])[600:]
    own = values(read(path, rate_hz=10, columns=("roll=11:rad",))[0])[600:]
    assert statistics.correlation(ours[:-1], own[1:]) > 0.95  # its own roll lags its gyro by a sample or more
    assert statistics.pstdev(ours) == approx(statistics.pstdev(own), rel=0.1)
    assert statistics.mean(ours) == approx(statistics.mean(own), abs=1)


def test_times_that_a_spreadsheet_has_rounded_are_no_clock(tmp_path):
    text = "time,roll_deg\n" + "".join(f"{1762164998 + time:.5E},{roll}\n" for time, roll in ROWS)
    with pytest.raises(SourceError, match="--rate"):
        read_bytes(tmp_path, text)
    assert roll_times(read_bytes(tmp_path, text, rate_hz=4)[0]) == approx([time for time, _ in ROWS])


@pytest.mark.parametrize(
    "frame", ["A000030.250 23FF3 1F119 01FF7F2FFF0C05FF", "00:00:30.250 R 0DF11923 01 FF 7F 2F FF 0C 05 FF"]
)
def test_nmea_2000_behind_a_loggers_stamp(tmp_path, frame):
    (reading,), _ = read_bytes(tmp_path, f"2025-11-03T10:15:30Z {frame}\n")
    assert (reading.utc_s, reading.roll_deg) == approx((1762164930, 7.4), abs=0.01)


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ('{"data":[' + '{"roll_deg":1},' * 80_000 + "{}]}", "limit of 1 MB"),
        ("time,seconds_elapsed,z,y,x\n1762164930000000000,0,1,2,3\n", "whole zip"),
        ("t,x\n" + "1,2\n" * 9, "columns t, x.*--column"),
    ],
    ids=["one long line", "a renamed phone file", "unknown headings"],
)
def test_a_file_with_no_roll_is_told_its_own_cure(tmp_path, text, cure):
    with pytest.raises(SourceError, match=cure):
        read_bytes(tmp_path, text, need_roll=True)


def test_one_record_is_found_among_many_notes(tmp_path):
    with zipfile.ZipFile(tmp_path / "trip.zip", "w") as archive:
        for number in range(199):
            archive.writestr(f"note {number}.txt", "Fair weather.\n")
        archive.writestr("roll.csv", "time_s,roll_deg\n0,1\n1,2\n")
    assert values(read(tmp_path / "trip.zip")[0]) == [1, 2]
