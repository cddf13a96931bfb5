"""Findings, orders, edits, restarts and lost files in any order: only firm good news or the master's word helps."""

import os
import tempfile
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, rule, run_state_machine_as_test

from onboard.language import verbatim
from onboard.station.orders import kinds as orders
from onboard.watch.names import AlarmName, Status
from onboard.watch.witnesses.findings import NoFinding
from onboard.watch.witnesses.roll import RollWitness
from tests.findings import by_roll
from tests.station.boat import FILE, Boat

OF_GM = {AlarmName.GM_LOW, AlarmName.GM_FALLING, AlarmName.ROLL_CHANGED}
CALM = NoFinding(verbatim("Calm."), holds=True)
GMS_M = st.sampled_from([0.2, 0.5, 0.8, 1.15])
# Each is bad news, weak news or no news.
NO_FIRM_GOOD_NEWS = st.one_of(
    st.just(CALM),
    st.builds(by_roll, st.just(0.2), flooding_log_odds=st.sampled_from([3.0, 20.0])),
    st.builds(by_roll, GMS_M, error=st.just(0.25), duration_s=st.just(200.0), flooding_log_odds=st.floats(-20, 20)),
    GMS_M.map(lambda gm_m: replace(by_roll(gm_m), caveat=verbatim("It may lie sideways."))),
)
ORDERS = st.sampled_from(
    [
        orders.Acknowledge(),
        orders.SetLoading(),
        orders.SetLoading("Deep"),
        orders.SetLoading(draught_m=1.72),
        orders.Suspend(verbatim("alongside")),
        orders.Suspend(None),
        orders.SetGear(True),
        orders.SetGear(False),
    ]
)


class Voyage(RuleBasedStateMachine):
    """A real station with its files. Only the roll witness is scripted."""

    finding = CALM

    def __init__(self):
        super().__init__()
        self._folder = tempfile.TemporaryDirectory()
        os.environ["XDG_DATA_HOME"] = f"{self._folder.name}/data"
        self._boat = Boat(Path(self._folder.name))
        self._boat.start()
        self._alarms, self._concerns, self._all_lost = set(), set(), False
        self.hear_firm_news(0.8, -10.0)

    def teardown(self):
        self._boat.stop()
        self._folder.cleanup()

    @rule(gm_m=GMS_M, flooding_log_odds=st.sampled_from([-10.0, 4.0, 20.0]))
    def hear_firm_news(self, gm_m, flooding_log_odds):
        self._hear(by_roll(gm_m, flooding_log_odds=flooding_log_odds))
        self._note()

    @rule()
    def declare(self):
        self._boat.station.order(orders.Declare(verbatim("She has been put right.")))
        assert self._boat.now.status is not Status.OK
        self._note()

    @rule(finding=NO_FIRM_GOOD_NEWS)
    def hear(self, finding):
        self._check(*self._hear(finding))

    @rule(minutes=st.sampled_from([0.5, 5]))
    def fall_silent(self, minutes):
        self._check(*self._boat.fall_silent(minutes))

    @rule(order=ORDERS)
    def give(self, order):
        self._all_lost &= not isinstance(order, orders.SetLoading)
        self._boat.station.order(order)
        self._check()

    @rule(name=st.sampled_from(["Boat", "Renamed"]), minimum_gm_m=st.sampled_from([0.3, 0.45]), hull=st.booleans())
    def edit(self, name, minimum_gm_m, hull):
        self._boat.edit(FILE.replace("2.9", "2.91") if hull else FILE, name=name, minimum_gm_m=minimum_gm_m)
        self._check()

    @rule(gap_s=st.sampled_from([10, 3 * 86_400]), lost=st.sampled_from(["", "", ".memory", ".logbook", "both"]))
    def restart(self, gap_s, lost):
        self._boat.fall_silent(0.2)  # so that the logbook has a verdict since the last order
        self._boat.stop()
        files = [each for each in self._boat.logbook.parent.iterdir() if each.suffix in (".memory", ".logbook")]
        renamed = len(files) > 2 or self._boat.keys["name"] != "Boat"
        for file in files:
            if lost in (file.suffix, "both"):
                file.write_bytes(b"")
        self._boat.start(gap_s)
        if lost == "both" or (lost == ".memory" and renamed):  # only the memory ties a new name to the old logbook
            self._all_lost |= self._boat.station.snapshot().settings.loading_lost
            assert self._all_lost or self._boat.now.alarms or not self._alarms
            self._note()
        self._check()

    def _hear(self, finding):
        Voyage.finding = finding
        said = self._boat.sail(0.8, 1.5)
        Voyage.finding = CALM
        return said

    def _note(self):
        now = self._boat.now
        self._alarms = OF_GM.intersection(now.alarms)
        self._concerns = self._alarms.union(OF_GM.intersection(now.suspected))

    def _check(self, *assessments):
        for each in (*assessments, self._boat.now):
            assert self._alarms <= set(each.alarms)
            assert self._concerns <= {*each.alarms, *each.suspected}
            assert each.status is Status.DANGER or AlarmName.GM_LOW not in self._alarms
            assert each.status is not Status.OK
        assert not self._all_lost or any(doubt.about == "loading" for doubt in self._boat.now.doubts)
        self._note()


@pytest.fixture
def scripted_roll(monkeypatch):
    def read(self, vessel, heel, now_s, final):
        found = Voyage.finding
        return (
            found
            if found is CALM
            else replace(found, record=replace(found.record, start_s=now_s - found.record.duration_s))
        )

    monkeypatch.setattr(RollWitness, "read", read)
    monkeypatch.setattr("onboard.station.vessel_edits.LOOK_EVERY_S", 3600)


def test_nothing_but_firm_good_news_or_the_masters_word_makes_a_verdict_kinder(scripted_roll):
    examples = int(os.environ.get("ROLLWATCH_EXAMPLES", 15))
    run_state_machine_as_test(Voyage, settings=settings(max_examples=examples, stateful_step_count=20))
