from onboard.simulator.demo import DEMO_SEA
from onboard.units import shortest_turn_deg
from tests.commands import json_lines


def test_a_flooded_ships_roll_does_not_put_the_sea_on_the_wrong_side():
    seas = [each["sea"] for each in json_lines("demo", "--speed", 0) if "roll-changed" in each["alarms"]]
    assert len(seas) > 100 and {sea["source"] for sea in seas} == {"motions"}
    assert max(abs(shortest_turn_deg(sea["from_deg"] - DEMO_SEA.waves.from_deg)) for sea in seas) < 25
