"""Whatever happens, a ship measured below her limit is never OK, and a sound one gets back to OK."""

import random

import pytest

from onboard.station.orders import kinds as orders

SOUND_GM_M, TENDER_GM_M = 0.8, 0.3
STEPS = 30


class Voyage:
    """Each public method is one thing that may happen. It keeps the truth, to judge the watch by."""

    def __init__(self, boat, chance):
        self._boat, self._chance = boat, chance
        self._gm_m, self._deep, self._file_is_broken = SOUND_GM_M, False, False
        self._measured = self._danger_must_stand = False
        self._judged = 0

    def sail(self):
        self._boat.sail(self._gm_m, self._chance.choice([0.5, 3, 8]))

    def lose_or_regain_stability(self):
        self._gm_m = SOUND_GM_M + TENDER_GM_M - self._gm_m
        self._measured = self._danger_must_stand = False
        self.sail()

    def fall_silent(self):
        self._boat.fall_silent(self._chance.choice([0.3, 3, 15]))

    def restart(self, damage=lambda: None):
        self._chance.choice([self._boat.stop, self._boat.kill])()
        damage()
        if self._file_is_broken:
            self.edit_the_file(live=False)
        self._danger_must_stand &= not self._boat.memory.with_suffix(".outdated").exists()
        self._boat.start(self._chance.choice([10, 200, 20_000]))

    def damage_the_logbook(self):
        def damage():
            if size := self._boat.logbook.exists() and self._boat.logbook.stat().st_size:
                start = self._chance.choice([0, self._chance.randrange(size)])
                self._boat.damage(self._boat.logbook, start, self._chance.choice([1, 4096]))

        self.restart(damage)

    def damage_the_memory(self):
        self._danger_must_stand = False  # the logbook may be damaged too
        self.restart(lambda: self._boat.memory.exists() and self._boat.damage(self._boat.memory, 30, 5))

    def fill_or_free_the_disk(self):
        self._boat.fill_disk(not self._boat.disk_is_full)

    def step_the_clock(self):
        self._boat.utc_offset_s += self._chance.choice([-1, 1]) * self._chance.choice([60, 3600, 400 * 86_400])

    def edit_the_file(self, live=True):
        self._file_is_broken = self._danger_must_stand = False
        keys = {
            "minimum_gm_m": self._chance.choice([0.45, 0.45, 1.3]),
            "condition": self._chance.choice(["Deep", "Laden"]),
        }
        self._boat.edit(**keys, live=live)

    def break_the_file(self):
        self._file_is_broken = True
        self._boat.edit("name = ")

    def choose_a_loading(self):
        if not self._file_is_broken:
            self._deep, self._danger_must_stand = self._chance.random() < 0.7, False
            self._boat.station.order(orders.SetLoading(self._boat.keys["condition"] if self._deep else None))

    def give_an_order(self):
        order = self._chance.choice([orders.Acknowledge(), orders.Suspend("alongside"), *[orders.Suspend(None)] * 2])
        self._boat.station.order(order)

    def declare_her_put_right(self):
        self._boat.station.order(orders.Declare("She has been unloaded."))
        self._danger_must_stand = False

    def _check(self, story):
        limit_m = 1.3 if self._deep else self._boat.keys["minimum_gm_m"]
        said, self._judged = self._boat.said[self._judged :], len(self._boat.said)
        for each in (*said, self._boat.now):
            self._measured |= bool(each.gm_m) and each.gm_m.value == pytest.approx(self._gm_m, rel=0.2)
            if self._gm_m < limit_m and self._measured:
                assert each.status != "ok", story
                assert each.status == "danger" or not self._danger_must_stand, story
                self._danger_must_stand |= "gm-low" in each.alarms and each.gm_m is not None and not each.danger_age_s
            assert each.status != "ok" or not self._file_is_broken, story

    def _put_all_right(self):
        self._boat.fill_disk(False)
        self._boat.edit(minimum_gm_m=0.45)
        for order in (orders.SetLoading(), orders.Suspend(None), orders.Declare("All is well.")):
            self._boat.station.order(order)
        for _ in range(8):
            self._boat.station.logged_watch.journal.recorder.flush()
            self._boat.station.logged_watch.journal.recorder.tidy()
            self._boat.sail(SOUND_GM_M, 10)
            if self._boat.now.status == "ok":
                break


@pytest.mark.parametrize("seed", range(8))
def test_any_sequence(boat, seed):
    chance, story = random.Random(seed), []
    voyage = Voyage(boat, chance)
    happenings = [name for name in vars(Voyage) if not name.startswith("_")] + ["sail"] * 5
    voyage.choose_a_loading()
    for _ in range(STEPS):
        story.append(chance.choice(happenings))
        getattr(voyage, story[-1])()
        voyage._check(story)
    voyage._put_all_right()
    assert boat.now.status == "ok", (boat.now.reason, story)
