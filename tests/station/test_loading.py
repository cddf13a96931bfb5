"""A loading from the master's entry to the log, the alarm and the next start."""

from functools import reduce

from onboard.station.orders import kinds as orders
from tests.commands import json_lines
from tests.logs import records_of
from tests.rolling import ferry_period_s, resonance
from tests.station.boat import FILE

LOADING = """
[[space]]
name = "Deck"
vcg_m = 6.0
[[tank]]
name = "Fuel"
density_t_m3 = 0.85
box = {{length_m = 4, width_m = 2.5, height_m = 1, bottom_m = 0.2}}
sensor = "Fuel#0"
[[condition]]
name = "Known"
draught_m = 1.71
expected_gm_m = 1.1
gm_error_m = 0
contents = {{Fuel = "100%"}}
"""


def test_what_is_entered_is_logged_and_outlives_a_restart_with_the_same_condition(boat):
    boat.edit(FILE + LOADING)
    boat.stop()
    boat.start(condition="Known")
    boat.station.order(orders.SetAmount("Deck", "+45"))
    boat.fall_silent(1)
    boat.kill()
    boat.start(condition="known")
    assert (boat.now.status, "loading" in boat.now.alarms) == ("danger", True)
    boat.stop()
    logged = [
        each.body["settings"]["contents"]["amounts"] for each in records_of(boat.logbook) if each.kind == "setting"
    ]
    assert logged[-1] == {"Deck": "45 t"}


def test_a_measured_gm_that_is_clearly_lower_is_a_doubt_in_tonnes_on_deck(boat):
    boat.edit(FILE + LOADING)
    boat.station.order(orders.SetLoading("Known"))
    said = boat.sail(0.76, 12)[-1]
    (doubt,) = [each.text for each in said.doubts if each.about == "loading"]
    assert (said.status, said.calculated_gm_m, "t more on deck than you have entered" in doubt) == (
        "caution",
        1.1,
        True,
    )


def sentence(body):
    return f"${body}*{reduce(int.__xor__, body.encode()):02X}\n"


def test_a_gauge_in_a_record_moves_the_calculated_gm_and_a_replay_of_the_log_agrees(boat, tmp_path):
    boat.edit(FILE + LOADING)
    lines = []
    for index, roll_deg in enumerate(resonance(ferry_period_s(1.0), 400, rate_hz=2)):
        lines.append(f"{1.7e9 + index / 2:.1f} " + sentence(f"IIXDR,A,{roll_deg:.2f},D,ROLL,E,30.0,P,Fuel#0"))
    record, log = tmp_path / "record.log", tmp_path / "log.sqlite"
    record.write_text("".join(lines))
    live = json_lines("watch", boat.file, "--source", record, "--condition", "Known", "--logbook", log, "--speed", 0)
    assert live[0]["calculated_gm_m"] == 1.1 > live[-1]["calculated_gm_m"] + 0.02
    assert any(each.body.get("text") == "By the tank gauges: Fuel 30%." for each in records_of(log))
    (replayed,) = json_lines("analyse", boat.file, log)
    assert replayed["calculated_gm_m"] == live[-1]["calculated_gm_m"]
    assert not [doubt for doubt in replayed["doubts"] if "gauge" in doubt["text"]]
