"""A vessel's state ashore is a function of what it sent, whatever the order of arrival, repeats and restarts."""

from hypothesis import given, settings
from hypothesis import strategies as st

from onboard.shore.ship_state import ShipState
from onboard.uplink import wire
from onboard.uplink.status_pacing import StatusReporter
from onboard.watch.assessment import iso_time
from tests.logs import START_UTC_S, assessment

VERDICTS = {
    "ok": assessment().to_json(),
    "falling": assessment(status="caution", alarms=("gm-falling",)).to_json(),
    "low": assessment(status="danger", gm_m=0.2, alarms=("gm-low", "gm-falling")).to_json(),
    "list": assessment(status="danger", alarms=("list", "gm-low")).to_json(),
    "blind": assessment(status="unknown", alarms=("no-data",)).to_json() | {"gm_m": None},
    "failed": assessment(status="unknown", alarms=("watch-stopped",)).to_json() | {"gm_m": None},
}
# Each step is a verdict, and whether the link breaks after it.
WATCH = st.lists(st.tuples(st.sampled_from(list(VERDICTS)), st.booleans()), min_size=1, max_size=4)
VOYAGES = st.lists(st.tuples(WATCH, st.sampled_from(["ended", "killed", "ended and sent"])), min_size=1, max_size=5)
NOW_S = START_UTC_S + 3600


def sent(voyage):
    """The messages of some watches, one after another, and the verdict that stands by the rules."""
    messages, time_s, in_danger = [], START_UTC_S, False
    for steps, ending in voyage:
        reporter, own_danger = StatusReporter("a", replayed=False), False
        will = reporter.last_will()
        for name, breaks in steps:
            time_s += 60
            verdict = VERDICTS[name] | {"time": iso_time(time_s)}
            reporter.reconnected()
            messages.append(reporter.due(verdict, time_s))
            if breaks:
                messages.append(will)
                will = reporter.last_will(verdict)
            own_danger = name in ("low", "list") or (own_danger and name == "failed")
            in_danger = in_danger and name in ("blind", "failed")
        in_danger |= own_danger
        messages.append(will if ending == "killed" else reporter.offline(verdict))
        if ending == "ended and sent":
            messages.append(StatusReporter("a", replayed=False).offline(verdict))
    return [wire.read_status(text.encode()) for text in messages], "danger" if in_danger else None


def ashore(arrivals):
    state = ShipState()
    for status, retained in arrivals:
        state.hear(status, NOW_S, retained)
        state = ShipState.model_validate_json(state.model_dump_json(exclude_defaults=True))  # all that a restart keeps
    return state


def shown(state):
    return state.status, state.report, state.online, set(state.standing), state.measured and state.measured.gm_m


@settings(max_examples=100)
@given(VOYAGES, st.data())
def test_no_order_repeat_or_restart_changes_her_state(voyage, data):
    messages, standing = sent(voyage)
    in_order = ashore((status, False) for status in messages)
    repeats = data.draw(st.lists(st.sampled_from(messages), max_size=5))
    shuffled = ashore((status, data.draw(st.booleans())) for status in data.draw(st.permutations(messages + repeats)))
    assert shown(shuffled) == shown(in_order)
    assert not standing or in_order.status == standing


def test_a_watch_whose_clock_was_set_back_is_believed_at_once_in_danger_and_else_once_it_goes_on():
    def heard(state, reporter, name, dated_s, now_s):
        reporter.reconnected()
        text = reporter.due(VERDICTS[name] | {"time": iso_time(dated_s)}, 0)
        state.hear(wire.read_status(text.encode()), now_s, retained=False)
        return state.status

    for first, second, at_once in (("ok", "low", "danger"), ("low", "ok", "danger")):
        state, before, after = ShipState(), StatusReporter("a", False), StatusReporter("a", False)
        will = before.last_will()
        heard(state, before, first, NOW_S, NOW_S)
        state.hear(wire.read_status(will.encode()), NOW_S + 10, retained=False)
        assert heard(state, after, second, 600, NOW_S + 20) == at_once
        assert heard(state, after, second, 900, NOW_S + 320) == VERDICTS[second]["status"] and state.online
