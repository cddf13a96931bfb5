"""The shipped studies against their papers, and the command."""

import pytest

from onboard.design.economics import Economics
from tests.commands import json_lines, refusal, run
from tests.ships import vessel_file

LOAN = "[economics]\ninterest = 0.08\nyears = 20\n"
COSTS = "building_cost = 100\nannual_operating_cost = 10\nannual_cargo = 50\n"


def compared(*words):
    (result,) = json_lines("compare", *words)
    return result["best"], {each["name"]: each for each in result["alternatives"]}


def study(tmp_path, text, encoding="utf-8"):
    (tmp_path / "study.toml").write_text(text, encoding=encoding)
    return tmp_path / "study.toml"


def test_kim_and_kims_freight_rates_and_winner():
    best, found = compared("kim-seiners")
    printed = [0.0986, 0.1002, 0.0987, 0.1119, 0.1235, 0.0961, 0.0963, 0.0997, 0.0918]
    assert [each["required_freight_rate"] for each in found.values()] == pytest.approx(printed, abs=1e-4)
    assert best == "32.8 x 8.8 x 3.0"
    assert found[best]["unusual_proportions"][0].startswith("B/D 2.93")
    assert all(each["why_lost"] for name, each in found.items() if name != best)


def test_kim_and_kims_regressions_as_coefficients(tmp_path):
    text = """
        [economics]
        capital_recovery_factor = 1
        [parent]
        length_m = 32.3
        depth_m = 3.0
        building_cost = { constant = -131.431, length_m = 6.475, beam_m = 16.003, depth_m = 109.663 }
        annual_operating_cost = { constant = -26.283, length_m = 1.295, beam_m = 3.2, depth_m = 21.924 }
        [parent.annual_cargo]
        constant = -2661836
        length_m = 27524
        beam_m = 146505
        depth_m = 401297
        divided_by = { constant = -233.28, length_m = 2.706, beam_m = 14.402, depth_m = 39.45 }
        [vary]
        beam_m = [7.3, 8]
    """
    parent = compared(study(tmp_path, text))[1]["B 7.3"]
    assert parent["building_cost"] == pytest.approx(523.52, abs=0.01)
    assert parent["annual_cargo"] == pytest.approx(6450.3, rel=0.01)


def test_kohs_lengthening_and_flaring():
    best, found = compared("koh-ferry")
    plain, flared = ([found[f"L {length}, flare {flare}"] for length in range(32, 43, 2)] for flare in (0, 0.5))
    for family in (plain, flared):
        for each in family:
            assert [gz for _, gz in each["gz"]] == pytest.approx([gz for _, gz in family[0]["gz"]], abs=1e-4)
        powers_kw = [each["brake_kw"] for each in family]
        assert powers_kw == sorted(powers_kw, reverse=True)
    assert plain[3]["weather_index"] < 1 < found["L 38, flare 0.5, his windage"]["weather_index"]
    assert plain[3]["displacement_t"] == flared[3]["displacement_t"] == 206.6
    assert best == "L 42, flare 0.5"
    assert "korea-weather" in plain[-1]["why_lost"]


def test_park_and_her_choose_b():
    best, found = compared("park-her")
    assert (best, found["A"]["passed"], found["B"]["passed"]) == ("B", True, True)
    assert found["B"]["effective_kw"] / 0.7355 == pytest.approx(153.87, abs=0.02)


def test_the_optimiser_stops_at_the_limit_that_binds():
    best, found = compared("ferry-refit", "--optimise")
    assert best.startswith("Optimum")
    assert found[best]["passed"] is True
    assert found[best]["gm_m"] == pytest.approx(found[best]["required_gm_m"], abs=0.01)
    cheaper = [each for each in found.values() if each["required_freight_rate"] < found[best]["required_freight_rate"]]
    assert cheaper and all(each["passed"] is False for each in cheaper)


def test_the_capital_recovery_factor():
    assert Economics(interest=0.08, years=20).recovery_factor == pytest.approx(0.101852, abs=1e-6)
    assert Economics(interest=0, years=20).recovery_factor == 0.05


def test_there_is_no_best_when_all_fail(tmp_path):
    vessel_file(tmp_path)
    best, found = compared(
        study(tmp_path, f'{LOAN}[[alternative]]\nname = "A"\nvessel = "ship.toml"\ngm_m = 0.1\n{COSTS}')
    )
    assert (best, found["A"]["passed"]) == (None, False)


def test_a_winner_that_was_not_checked_says_so(tmp_path):
    vessel_file(tmp_path)
    path = study(
        tmp_path, f'{LOAN}[[alternative]]\nname = "Ö"\nvessel = "ship.toml"\n{COSTS}'.replace("0.08", "0,08"), "utf-16"
    )
    (result,) = json_lines("compare", path)
    assert result["best"] == "Ö" and "not checked" in result["verdict"]
    assert result["alternatives"][0]["required_freight_rate"] == pytest.approx(0.403704, abs=1e-6)


def test_a_variant_that_cannot_float_loses_and_the_rest_go_on(tmp_path):
    best, found = compared(study(tmp_path, '[parent]\nvessel = "coastal-ferry"\n[vary]\nballast_t = [0, 900]'))
    assert best == "ballast 0 t" and "sink" in found["ballast 900 t"]["why_lost"]


def test_the_report_overlays_the_curves_and_keeps_names_as_text(tmp_path):
    text = '[parent]\nvessel = "coastal-ferry"\n[vary]\nbeam_m = [6.5]\n[[alternative]]\nname = "<b>[/red]"'
    result = run("compare", study(tmp_path, text), "--output", tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert page.count("<polyline") == 4
    assert "<b>" not in page and "&lt;b&gt;[/red]" in page and "<b>[/red]" in result.stdout


ONE = '[[alternative]]\nname = "A"\n'


@pytest.mark.parametrize(
    ("text", "messages"),
    [
        ("", ["alternative: missing"]),
        (ONE + COSTS, ["economics: missing"]),
        (LOAN + ONE, ["alternative[1].building_cost: missing", "alternative[1].annual_cargo: missing"]),
        (LOAN + ONE + COSTS + ONE + COSTS, ["'A' is used 2 times"]),
        (LOAN + ONE + COSTS.replace("50", "0"), ["alternative[1]: annual_cargo comes to 0"]),
        (
            LOAN.replace("0.08", "8") + ONE + COSTS.replace("ing_cost = 100", "ing_cots = 1"),
            ["as 0.08", "mean building_cost"],
        ),
        (LOAN + ONE + COSTS.replace("100", '"2 * length_m"'), ["building_cost: '2 * length_m' is not a number"]),
        (LOAN + ONE + COSTS.replace("100", "{ lenght_m = 2 }"), ["Did you mean length_m?"]),
        (LOAN + ONE + COSTS.replace("100", "{ length_m = 2 }"), ["term in length_m"]),
        (ONE + 'vessel = "none.toml"', ["alternative[1].vessel: ", "none.toml"]),
        (ONE + 'vessel = "s175"\nflare_m = 1', ["needs her lines"]),
        ("speed_kn = 20\n" + ONE + "brake_kw = [[10, 100], [12, 200]]", ["does not reach"]),
        ('[parent]\nvessel = "s175"\n[vary]\ntop_weight_t = [5, 0]', ["top_weight_height_m: missing"]),
        ("[vary]\nlength_m = { from = 1, to = 400, step = 0.001 }", ["vary.length_m.step"]),
        ("[vary]\nlength_m = { from = 40, to = 30 }\nbeam_m = [-1]", ["rising range"]),
    ],
    ids=range(15),
)
def test_a_bad_study_is_refused_with_place_and_cure(text, messages, tmp_path):
    message = refusal("compare", study(tmp_path, text))
    assert [each for each in ["study.toml", *messages] if each not in message] == []


def test_every_alternative_in_the_report_is_open_for_printing(tmp_path):
    run("compare", "kim-seiners", "--output", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count("<details open>") == page.count("<details") == 9
