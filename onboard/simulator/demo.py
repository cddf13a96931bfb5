"""The demo voyage: a ferry loads, turns out of a calm harbour, meets a sea, floods a hold, and turns for home."""

from collections.abc import Iterator
from dataclasses import replace

from onboard.criteria.buoyancy import metacentre_m
from onboard.seakeeping.sea import Sea, Waves
from onboard.simulator.ship import Leg, Ship, Water
from onboard.simulator.voyage import sentences
from onboard.simulator.waves import WaveTrain
from onboard.vessel.model import Vessel

DEMO_VESSEL = "coastal-ferry"
DEMO_SPEED = 20.0
DEMO_SEA = Sea(Waves(height_m=1.3, period_s=7.5, from_deg=160.0), wind_kn=16.0, wind_from_deg=160.0)
START_UTC_S = 1772458200.0  # 2026-03-02 13:30
RATE_HZ = 5.0
SAILS_S, MEETS_SEA_S, FLOODS_S, TURNS_BACK_S, ENDS_S = 120.0, 840.0, 1920.0, 2640.0, 3600.0
LOADED_GM_M, FLOOD_LOSS_M = 0.76, 0.50  # the ferry needs 0.45 m
# Each is a heading, and the rate of turn onto it in degrees a second.
_WAY_OUT = ((70, 2.4), (10, 2.0), (70, 1.5), (130, 2.1), (50, 2.6), (100, 1.7), (150, 2.2), (70, 1.9))
_WAY_BACK = ((10, 1.6), (310, 1.9), (10, 1.4), (300, 1.8), (350, 1.5), (290, 1.7), (340, 1.3), (280, 1.6))


def demo_voyage(vessel: Vessel) -> Iterator[tuple[float, bytes]]:
    """Yield seconds from the start, and the NMEA lines sent then."""
    waves = DEMO_SEA.waves
    ripples, sea = (WaveTrain(0.15, 3.0, waves.from_deg),), (WaveTrain(waves.height_m, waves.period_s, waves.from_deg),)
    in_harbour = Leg(SAILS_S, LOADED_GM_M, ripples, heading_deg=0, gust_deg=0.05)
    gathering_way = replace(in_harbour, duration_s=40, speed_kn=11.5)
    at_sea = Leg(FLOODS_S - MEETS_SEA_S, LOADED_GM_M, sea, heading_deg=70, speed_kn=11.8, list_deg=0.2)
    hold = Water(FLOOD_LOSS_M, period_s=2.6, damping=0.25)
    legs = (
        in_harbour,
        gathering_way,
        *_channel(gathering_way, _WAY_OUT, MEETS_SEA_S - SAILS_S - gathering_way.duration_s),
        at_sea,
        replace(at_sea, duration_s=TURNS_BACK_S - FLOODS_S, water=replace(hold, filling=True)),
        *_channel(replace(at_sea, speed_kn=8.5, water=hold), _WAY_BACK, ENDS_S - TURNS_BACK_S),
    )
    ship = Ship(vessel, damping=0.06, cubic_m=2.4, sensor_height_m=3.0, km_m=metacentre_m(vessel))  # a flared hull
    return sentences(ship, legs, RATE_HZ, 1, START_UTC_S, (DEMO_SEA.wind_kn, DEMO_SEA.wind_from_deg), with_sway=True)


def _channel(leg: Leg, turns: tuple[tuple[float, float], ...], duration_s: float) -> Iterator[Leg]:
    for heading_deg, rate_deg_s in turns:
        yield replace(leg, duration_s=duration_s / len(turns), heading_deg=heading_deg, turn_rate_deg_s=rate_deg_s)
