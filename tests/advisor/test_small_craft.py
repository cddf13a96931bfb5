"""Advice that a seaman would take, and the hazards that depend on her size and her GM."""

import math
from itertools import pairwise, product

import numpy as np
import pytest

from benchmarks import advice_fleet
from benchmarks.advice_fleet import scaled, seaway_of
from onboard.advisor.advice import advise
from onboard.advisor.crest import crest_loss_m, screened_loss_m
from onboard.advisor.polar import polar
from onboard.advisor.seaway import Seaway
from onboard.estimator.gm import period_from_gm
from onboard.files.vessel_file import load_vessel
from onboard.powering.hull_form import hull_form
from onboard.seakeeping.response import ResponseTable, TransferFunctions
from onboard.seakeeping.sea import Sea, Waves, sea_from_beaufort, sea_from_waves
from onboard.vessel.hydrostatics import float_upright
from onboard.vessel.mesh import Mesh
from onboard.vessel.model import Windage
from tests.advisor.ships import BOAT, CONTAINER, ferry, ship
from tests.commands import run


def shares(vessel, sea, gm_m, course_deg, speed_kn):
    seaway = Seaway(vessel, sea, period_from_gm(vessel, gm_m), gm_m)
    outcome = seaway.outcome(np.array([float(course_deg)]), np.array([[float(speed_kn)]]))
    return {name: float(share[0, 0]) for name, share in outcome.shares.items()}


@pytest.mark.parametrize("period_s", [7, 10, 13.8, 14, 18, 25])
def test_a_sea_can_be_too_much_for_her_on_any_course_at_any_period(period_s):
    seaway = Seaway(BOAT, sea_from_waves(5, period_s, 0), 3.2)
    assert all(course.safe_speed_kn is None for course in polar(seaway).courses)
    advice = advise(seaway, 120)
    assert "Dodge, head to sea" in advice.reason and "Seek shelter" in advice.reason and "high-seas" in advice.hazards
    assert math.cos(math.radians(advice.course_deg)) > 0.9 and advice.speed_kn == seaway.steerage_speed_kn


def test_it_comes_on_by_degrees():
    seaways = [Seaway(BOAT, sea_from_waves(height_m, 14, 0), 3.2) for height_m in np.arange(2, 5, 0.1)]
    safe_kn = [sum(course.safe_speed_kn or 0 for course in polar(seaway).courses) for seaway in seaways]
    assert safe_kn[-1] == 0 and len(set(safe_kn)) > 10
    assert all(more >= less for more, less in pairwise(safe_kn))


def test_no_speed_is_shown_that_she_could_not_use():
    assert polar(Seaway(BOAT, sea_from_beaufort(12, 0), 3.2)).nearest(0).speed_kn == 3
    printed = run("advise", "fishing-boat", "--gm", 0.62, "--course", 0, "--wave-from", 0, "--beaufort", 12).output
    assert "180° – – –" in " ".join(printed.split())


@pytest.mark.parametrize(("name", "force"), [("24 m trawler", 5), ("24 m trawler", 7), ("30 m tug", 6)])
def test_a_wet_foredeck_is_cured_by_easing_down(name, force):
    seaway = seaway_of(name, sea_from_beaufort(force, 0))
    advice = advise(seaway, 0)
    assert "deck-wetness" in polar(seaway).nearest(0).hazards
    assert advice.course_deg == 0 and advice.eased


def test_she_dodges_with_a_wet_deck_sooner_than_run_off():
    seaway = Seaway(ferry({"bow_freeboard_m": 1.2}), sea_from_waves(1.5, 6, 0), 4.0)
    advice = advise(seaway, 0)
    assert any(course.safe_speed_kn for course in polar(seaway).courses)
    assert advice.reason == "Dodge, head to sea: steer 000° at 3 kn. Expect green water on deck."


def test_stern_to_with_little_way_on_is_no_refuge():
    seaway = seaway_of("24 m trawler", sea_from_beaufort(6, 0))
    outcome = seaway.outcome(np.array([180.0]), np.array([[3.0, 7.0]]))
    assert (outcome.hazards(0, 0), outcome.hazards(0, 1)) == (("pooping",), ())
    assert advise(seaway_of("24 m trawler", sea_from_beaufort(7, 0)), 180).reason.startswith("Dodge, head to sea")


def test_wind_heel_is_the_is_codes_gust_against_her_righting_lever():
    vessel = ferry().model_copy(update={"windage": Windage(lateral_area_m2=130, lever_m=2.7)})
    storm = Sea(Waves(0.5, 4, 0), 26 * 3600 / 1852, 0)
    gust_m = 1.5 * 504 * 130 * 2.7 / (1000 * 9.81 * vessel.displacement_t)
    assert shares(vessel, storm, 0.4, 90, 10)["wind-heel"] == pytest.approx(gust_m / 0.4 / math.sin(math.radians(16)))
    assert shares(vessel, storm, 0.4, 90, 10)["wind-heel"] > 1 > shares(vessel, storm, 0.4, 0, 3)["wind-heel"]
    assert shares(vessel, storm, 1.0, 90, 10)["wind-heel"] < 1


def test_wind_heel_counts_in_a_file_that_gives_no_windage():
    seaway = Seaway(ferry(), Sea(Waves(1, 4, 0), 65, 0), period_from_gm(ferry(), 0.46))
    assert "wind-heel" in polar(seaway).nearest(90).hazards and "Side area taken as" in " ".join(seaway.notes())


def test_pure_loss_needs_low_gm_and_a_following_sea_of_about_her_length():
    def stands(gm_m, period_s, course_deg, speed_kn):
        return shares(CONTAINER, sea_from_waves(5, period_s, 0), gm_m, course_deg, speed_kn)["pure-loss"] > 1

    assert stands(0.8, 11, 180, 18)
    assert not (stands(2.5, 11, 180, 18) or stands(0.8, 22, 180, 18) or stands(0.8, 11, 0, 18))
    assert not stands(0.8, 11, 180, 1)


def test_a_swell_of_her_own_length_is_its_own_effective_wave():
    form, period_s = hull_form(CONTAINER), math.sqrt(math.tau * 175 / 9.81)
    table = ResponseTable(TransferFunctions(form, 18, 0.1, 10), Sea(Waves(0, 5, 0), 0, 0, swell=Waves(9, period_s, 0)))
    astern_m, abeam_m = 4 * np.sqrt(table.crests_m2(np.array([180.0, 90.0]))[1])
    assert 0.8 * 9 < astern_m < 9 and abeam_m < 0.3 * 9


def fine_ended(rise_m=lambda x_m: 0.0):
    """A hull of 100 m, wall-sided amidships and V-shaped at the ends, with each station lowered by `rise_m`."""
    rings = []
    for x_m in np.linspace(-50, 50, 41):
        end = (x_m / 50) ** 2
        side = [(7 * (1 - end) ** 2 + 0.01, 0), (7 * (1 - 0.5 * end), 5), (7 * (1 - 0.5 * end), 11)]
        rings.append([(x_m, y, z - rise_m(x_m)) for y, z in side + [(-y, z) for y, z in reversed(side)]])
    faces = [
        face
        for (aft, fore), n in product(pairwise(rings), range(6))
        for face in ((aft[n - 1], aft[n], fore[n]), (aft[n - 1], fore[n], fore[n - 1]))
    ]
    faces += [(rings[0][0], rings[0][n + 1], rings[0][n]) for n in range(1, 5)]
    faces += [(rings[-1][0], rings[-1][n], rings[-1][n + 1]) for n in range(1, 5)]
    mesh = Mesh(np.array(faces))
    return mesh if mesh.volume_m3 > 0 else Mesh(mesh.triangles[:, ::-1])


def test_the_loss_on_a_crest_agrees_with_floating_a_bent_hull_in_flat_water():
    volume_m3, amplitude_m = 5000.0, 2.0

    def wave_m(x_m):
        return amplitude_m * math.cos(math.tau * x_m / 100)

    calm, bent = (float_upright(fine_ended(rise), volume_m3) for rise in (lambda _: 0.0, wave_m))
    # Bending her lowers each section's centre by the wave's height there, which is put back from the section's area.
    x_m, z_m = np.meshgrid(np.linspace(-50, 50, 201), np.linspace(0, 11, 441))
    end, surface_m = (x_m / 50) ** 2, amplitude_m * np.cos(math.tau * x_m / 100)
    low, middle = (1 - end) ** 2, 1 - 0.5 * end
    width = np.where(z_m < 5, low + (middle - low) * z_m / 5, middle)
    wet = width * (z_m < bent.draught_m + surface_m)
    expected_m = calm.km_m - bent.km_m - (wet * surface_m).sum() / wet.sum()

    bare = ship("cargo", 100, 14, 11, calm.draught_m, volume_m3 / (1400 * calm.draught_m))
    vessel = bare.with_form(type(bare.form)(mesh=fine_ended()))
    found_m = crest_loss_m(vessel, hull_form(vessel), np.array(2 * amplitude_m))
    assert abs(expected_m) > 0.03 and found_m == pytest.approx(max(expected_m, 0), abs=0.02)


@pytest.mark.parametrize("name", ["coastal-ferry", "config/studies/vessels/koh-ferry.toml"])
def test_the_screen_is_no_kinder_than_her_lines(name):
    vessel = load_vessel(name)
    form, heights_m = hull_form(vessel), np.linspace(0.3, 3.8, 8)
    assert (screened_loss_m(form, vessel.hull.freeboard_m, heights_m) >= crest_loss_m(vessel, form, heights_m)).all()


@pytest.mark.parametrize("name", advice_fleet.FLEET)
def test_the_fleets_properties(name):
    """A sample of what benchmarks/advice_fleet.py sweeps."""
    fair, rough, gale = (seaway_of(name, sea_from_beaufort(force, 0)) for force in (3, 6, 8))
    for wanted_deg in advice_fleet.WANTED_DEG:
        assert advise(fair, wanted_deg).hold_on
        assert not any(advice_fleet.unseamanlike(each, wanted_deg, advise(each, wanted_deg)) for each in (rough, gale))
    assert not advice_fleet.removed_dangers(rough, seaway_of(name, scaled(rough.sea, height=1.2, wind=1.5)))


def test_a_small_change_never_turns_nothing_safe_into_hold_on():
    nearby = [near for _, near in advice_fleet.edge_of_safety("9 m potter", 1.4)]
    assert nearby and not any(advise(near, deg).hold_on for near, deg in product(nearby, advice_fleet.WANTED_DEG))


def test_a_higher_sea_does_not_clear_surf_riding_by_slowing_her():
    courses = [polar(Seaway(ferry(), sea_from_waves(height_m, 6, 0), 4.0)).nearest(150) for height_m in (1, 2)]
    assert courses[1].speed_kn * math.cos(math.pi / 6) < 1.8 * math.sqrt(38)
    assert all("surf-riding" in course.hazards for course in courses)
