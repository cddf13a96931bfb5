"""What the Loading page shows: the sum for a loading, what more the vessel can take, and how each is worded."""

import math
from dataclasses import dataclass

from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from onboard.language import Message, english, tr, translated
from onboard.loading.calculation import Calculation
from onboard.loading.contents import Loading
from onboard.loading.margins import Action, best_action, ice_room_kg_m2, room_t
from onboard.loading.overview import Item
from onboard.loading.weights import MeasuredGm
from onboard.station.display import summary
from onboard.station.display.snapshot import Snapshot
from onboard.ui.draw.palette import Area
from onboard.ui.words import NONE, side
from onboard.vessel.model import Vessel
from onboard.watch.names import STATUS_WORDS, VESSEL_ALARMS, AlarmName, Ground
from onboard.watch.shown import believed_gm

ICE_KG_M2_A_CM = 10.0
# The sum starts from the measured GM and the draught, so it can show what would cure these.
_IN_THE_SUM = {AlarmName.GM_LOW, AlarmName.LOADING, AlarmName.FREEBOARD, AlarmName.TOO_STIFF}


@dataclass(frozen=True)
class Margins:
    room_t: dict[str, float]
    ice_kg_m2: float
    action: Action | None

    @classmethod
    def of(cls, vessel: Vessel, loading: Loading, measured: MeasuredGm | None) -> "Margins":
        given = vessel, loading, measured
        return cls(room_t(*given), ice_room_kg_m2(*given), best_action(*given))


def _doubt_about_start(snapshot: Snapshot) -> Message | None:
    """Return why the state that the sum starts from may not be the vessel's true one."""
    now = snapshot.assessment
    if AlarmName.LIST in now.alarms:
        return english("But that is from upright, and she has a list.")
    if AlarmName.ROLL_CHANGED in now.alarms:
        return english("But water may be aboard, and that is not counted.")
    standing = VESSEL_ALARMS.intersection(now.alarms)
    if standing - _IN_THE_SUM or (AlarmName.GM_LOW in standing and not believed_gm(now)):
        return english("But that does not count the alarm that stands.")
    if snapshot.state == "stopped" or (now.gm_m and (summary.gm_is_old(snapshot) or now.status == "unknown")):
        return english("But her present GM is not sure.")
    doubted = {doubt.about for doubt in now.doubts} - {Ground.LIMIT}
    if Ground.LOADING in doubted or (doubted and now.gm_m and now.gm_m.low >= now.required_gm_m):
        return english("But the watch doubts her present GM, or her loading.")
    return None


def outcome(result: Calculation, trying: bool, snapshot: Snapshot) -> tuple[str, str, str]:
    """Return a word, its status and a sentence. A sum that passes is only "calculated", and never OK."""
    gm = {"gm": result.gm_m.value, "needed": result.check.required_gm_m}
    figures = (
        tr("GM would be {gm:.2f} m (needs {needed:.2f}).", **gm)
        if trying
        else tr("GM {gm:.2f} m, needs {needed:.2f} m.", **gm)
    )
    if not trying and result.gm_m.value < (snapshot.assessment.calculated_gm_m or 0) - 0.005:
        figures += f" {tr('That is her measured GM, which is lower than the sum.')}"
    if result.status != "ok":
        sentence = translated(result.reason) if trying else f"{figures} {translated(result.why)}"
        if result.list_deg is not None and result.gm_m.value < result.check.required_gm_m:
            sentence = f"{tr('Too little GM.')} {figures}"  # the rule's name is on the Criteria page
        return translated(STATUS_WORDS[result.status]), result.status, sentence
    if doubt := _doubt_about_start(snapshot):
        return tr("IN DOUBT"), "caution", f"{figures} {translated(doubt)}"
    return tr("CALCULATED"), "ok", translated(result.reason) if trying else figures


def outcome_line(area: Area, trying: bool, word: str, status: str, sentence: str) -> Text:
    palette, line = area.palette, Text()
    if trying:
        line.append(f" {tr('TRIAL')} ", palette.badge(palette.accent)).append(" ")
    colour = palette.of(status) if status in ("caution", "danger") else palette.text
    return line.append(f"{word}  " * bool(word), f"bold {colour}").append(sentence)


def entry_line(area: Area, typed: str, hint: str, refused: bool) -> Text:
    palette = area.palette
    box = f" {typed}▏".ljust(12), f"bold {palette.text} on {palette.line}"
    return Text.assemble(box, " ", (hint, palette.caution if refused else palette.dim))


def item_table(area: Area, items: tuple[Item, ...], chosen: int, room: dict[str, float]) -> RenderableType:
    palette, shown = area.palette, max(area.height - 1, 1)
    table = Table(box=None, pad_edge=False, padding=(0, 2, 0, 0), header_style=palette.dim, expand=True)
    table.add_column(f"{chosen + 1}/{len(items)}" * (len(items) > shown), ratio=1, no_wrap=True)
    for heading in (tr("Filling"), "t", tr("Room, t")):
        table.add_column(heading, justify="right", no_wrap=True)
    first = first_shown(chosen, shown)
    for index, item in enumerate(items[first : first + shown], first):
        filling = NONE if item.share is None else f"{_gauge(item.share)}{item.share:5.0%}"
        more_t = room.get(item.name) if item.kind == "space" else None
        table.add_row(
            translated(item.name),
            Text(
                filling if item.count is None else f"{item.count:.0f} ×",
                palette.caution if item.free_surface_tm and index != chosen else "",
            ),
            f"{item.mass_t:.1f}",
            "" if more_t is None else f"{math.floor(10 * more_t + 1e-6) / 10:.1f}",
            style=palette.badge(palette.accent) if index == chosen else "",
        )
    return table


def first_shown(chosen: int, rows: int) -> int:
    return max(chosen - rows + 1, 0)


def figure_rows(result: Calculation) -> tuple[tuple[str, str], ...]:
    hull, gm_m, trim_m = result.vessel.hull, result.gm_m, result.afloat.trim_m
    trim = NONE
    if trim_m is not None:
        trim = (
            tr("{trim:.2f} m by the stern", trim=trim_m)
            if trim_m >= 0
            else tr("{trim:.2f} m by the head", trim=-trim_m)
        )
    error = f" ± {gm_m.value - gm_m.low:.2f}" * (gm_m.value - gm_m.low >= 0.005)
    return (
        (tr("Draught"), f"{hull.draught_m:.2f} m"),
        (tr("Freeboard"), f"{hull.freeboard_m:.2f} m"),
        (tr("Trim"), trim),
        (tr("List"), side(result.list_deg)),
        (tr("Weight"), f"{result.vessel.displacement_t:.1f} t"),
        ("GM", f"{gm_m.value:.2f}{error} m"),
        ("KG", f"{result.kg_m:.2f} m"),
    )


def margin_lines(area: Area, margins: Margins | None, with_room: bool) -> Text:
    if margins is None:
        return Text()
    parts = []
    if with_room:
        parts.append(
            tr("She can carry about {thickness:d} cm more ice.", thickness=int(margins.ice_kg_m2 / ICE_KG_M2_A_CM))
        )
    if action := margins.action:
        parts.append(tr("What would help most: {action} GM {gain:+.2f} m.", action=action.text, gain=action.gm_gain_m))
    return Text(" ".join(parts), area.palette.accent)


def _gauge(share: float) -> str:
    return ("▮" * math.ceil(5 * min(share, 1) - 0.1)).ljust(5, "·")
