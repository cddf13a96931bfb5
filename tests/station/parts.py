"""A vessel, her readings, and a source that a test feeds by hand."""

import queue
from contextlib import contextmanager
from dataclasses import replace
from functools import cache

from drivers.feed import decode_stream
from onboard.files.vessel_file import load_vessel, vessel_path
from onboard.simulator.voyage import steady_voyage
from onboard.station.startup import Plan, running
from tests.logs import START_UTC_S

FERRY = "coastal-ferry"


@cache
def sentences(minutes=8):
    return b"".join(data for _, data in steady_voyage(load_vessel(FERRY), 1.0, 60 * minutes, 2, 1, START_UTC_S))


@cache
def simulated():
    return tuple(decode_stream([sentences()]))


def real(list_deg=0.0, later_s=0.0):
    """The same readings as a real sensor would give them."""
    return [
        replace(r, simulated=False, roll_deg=r.roll_deg + list_deg, time_s=r.time_s + later_s, utc_s=r.utc_s + later_s)
        for r in simulated()
        if r.roll_deg is not None
    ]


class HandFed:
    replayed = False

    def __init__(self):
        self._waiting = queue.Queue()

    def feed(self, readings):
        """Return once the watch has taken them all."""
        self._waiting.put(readings)
        self._waiting.join()

    def __iter__(self):
        while (readings := self._waiting.get()) is not None:
            try:
                yield from readings
            finally:
                self._waiting.task_done()

    def health(self):
        return ()

    def stop(self):
        self._waiting.put(None)


def own_boat(folder):
    hull = "length_m = 38.0\nbeam_m = 6.3\ndepth_m = 2.9\ndraught_m = 1.71\ndisplacement_t = 215.6"
    (file := folder / "boat.toml").write_text(f'name = "Coastal ferry"\nkind = "passenger"\n[hull]\n{hull}\n')
    return file


def plan(vessel=FERRY, **fields):
    return Plan(load_vessel(str(vessel)), vessel_path(str(vessel)), **fields)


@contextmanager
def station_on(readings, **fields):
    source = HandFed()
    with running(plan(**fields), source) as station:
        source.feed(readings)
        yield station, source


def box_boat(folder):
    """A fishing boat with a box for a hull: 20 by 6 m, so 123 t to the metre of draught."""
    (file := folder / "box.toml").write_text(
        'name = "Box"\nkind = "fishing"\n'
        "hull = {length_m = 20, beam_m = 6, depth_m = 3, draught_m = 1.5, displacement_t = 184.5}\n"
        '[[tank]]\nname = "Fuel"\ndensity_t_m3 = 0.85\nlcg_m = 4\n'
        "box = {length_m = 3, width_m = 4, height_m = 1, bottom_m = 0}\n"
        '[[space]]\nname = "Hold"\ndensity_t_m3 = 0.8\nlcg_m = 11\n'
        "box = {length_m = 6, width_m = 5, height_m = 2, bottom_m = 0.5}\n"
        '[[space]]\nname = "Deck"\nvcg_m = 3.6\nlcg_m = 9\n'
        '[[condition]]\nname = "Out"\ndraught_m = 1.5\nexpected_gm_m = 0.9\ncontents = {Fuel = "50%", Hold = "2 t"}\n'
    )
    return file
