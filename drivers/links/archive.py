"""A record in several parts: a phone app's export with one part a sensor, or one record among other things."""

import bisect
import heapq
import itertools
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path, PurePosixPath
from typing import IO

from drivers.errors import SourceError
from drivers.formats.apps.description import REVERSED, file_sensor
from drivers.formats.sample import LOST, MOTION_SIGNALS, Sample
from drivers.links.members import Member
from drivers.merging.recorded_sources import CHUNK_BYTES, NothingUsable, decode_chunks
from drivers.merging.source_pipeline import Source
from drivers.text.cells import DELIMITERS, split_cells
from drivers.text.numbers import parse_measurement

_NOT_DATA = ("meta", "__MACOSX", "Metadata.csv", "Annotation.csv")
_TILTS = ("Flat", "Upright", "Side", "Plane")  # phyphox's Inclination gives one motion in four ways
_TRIAL_BYTES, _ALL_TRIALS_BYTES = 100_000, 2_000_000


def archive_batches(path: Path, members: list[Member], source: Source) -> Iterator[tuple[float, list[Sample]]]:
    """The share that has been read, and the next samples in the order of their stamps."""
    if _has_iphone_signs(members):
        source.tally.heard(REVERSED, "iOS")
    chosen, starts = _chosen(path, members, source), _phyphox_starts(members)
    with ExitStack() as stack:
        files = [stack.enter_context(member.open()) for member in chosen]
        streams = [_samples(file, member.name, source, starts) for file, member in zip(files, chosen, strict=True)]
        merged = heapq.merge(*streams, key=lambda sample: sample.stamp_s or 0.0)
        total_bytes = sum(member.size_bytes for member in chosen) or 1
        while batch := list(itertools.islice(merged, 1000)):
            yield min(sum(file.tell() for file in files) / total_bytes, 1.0), batch


def _chosen(path: Path, members: list[Member], source: Source) -> list[Member]:
    data = [each for each in members if not any(part in _NOT_DATA for part in PurePosixPath(each.name).parts)]
    sensors = {file_sensor(each.name): each for each in sorted(data, key=lambda each: -len(each.name))}
    sensors.pop("", None)
    folders = {PurePosixPath(each.name).parent for each in data if file_sensor(each.name)}
    if len(folders) == 1 and sensors.keys() - {"location"}:
        return sorted(sensors.values(), key=lambda each: each.name)
    if len(data) == 1 and not path.is_dir():
        return data
    trial_bytes = min(_TRIAL_BYTES, _ALL_TRIALS_BYTES // (len(data) or 1))
    rolls = {each: count for each in data if (count := _rolls_in(each, source, trial_bytes))}
    stems = [PurePosixPath(each.name).stem for each in rolls]
    if rolls and len(set(stems)) == len(stems) and set(stems) <= set(_TILTS):
        return [max(rolls, key=lambda each: (not each.name.endswith("Plane.csv"), rolls[each]))]
    if len(rolls) == 1 and not path.is_dir():
        return list(rolls)
    names = ", ".join(repr(each.name) for each in list(rolls or data)[:8]) or "no record"
    raise SourceError(
        f"{path}: it is not one recording, and holds {names}. Name one file, unpacked, or save one sheet by itself"
    )


def _rolls_in(member: Member, source: Source, trial_bytes: int) -> int:
    """How many its first rows give. One that needs an option counts, so that the user is told of it."""
    trial = Source(member.name, source.options, live=False)
    with member.open() as file:
        batches = decode_chunks([file.read(trial_bytes)], trial, member.name)
    try:
        return sum(not MOTION_SIGNALS.isdisjoint(sample.signals) for batch in batches for sample in batch)
    except SourceError as error:
        return int("--column names" not in str(error))
    except NothingUsable:
        return 0


def _small_table(members: list[Member], name: str) -> list[list[str]]:
    for member in members:
        if member.name.endswith(name) and "__MACOSX" not in member.name:
            with member.open() as file:
                lines = file.read(100_000).decode(errors="replace").splitlines()
            delimiter = next((each for each in DELIMITERS if lines and each in lines[0]), ",")
            return [split_cells(line, delimiter) for line in lines]
    return []


def _has_iphone_signs(members: list[Member]) -> bool:
    """Sensor Logger gives them unless it is told to standardise."""
    columns = zip(*_small_table(members, "Metadata.csv")[:2], strict=False)
    about = {column[0].lower(): column[-1].lower() for column in columns}
    return about.get("platform") == "ios" and about.get("standardisation") not in ("true", "1")


def _phyphox_starts(members: list[Member]) -> list[tuple[float, float]]:
    """The experiment's time and the Unix time at each start. The experiment's time skips pauses; ours must not."""
    rows = [row for row in _small_table(members, "meta/time.csv") if "START" in row]
    try:
        return sorted((parse_measurement(row[1]), parse_measurement(row[2])) for row in rows)
    except (ValueError, IndexError):
        return []


def _samples(file: IO[bytes], name: str, source: Source, starts: list[tuple[float, float]]) -> Iterator[Sample]:
    for samples in decode_chunks(iter(lambda: file.read(CHUNK_BYTES), b""), source, name):
        for sample in samples:
            if starts and sample.stamp_s is not None and sample.sensor != LOST:
                started_s, unix_s = starts[max(bisect.bisect(starts, (sample.stamp_s, 1e18)) - 1, 0)]
                sample.stamp_s += unix_s - started_s if 0 < unix_s - started_s < 4e9 else 0.0
            yield sample
