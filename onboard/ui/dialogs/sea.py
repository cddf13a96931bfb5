"""What the master tells the adviser: the sea, the swell and the course."""

from dataclasses import replace

from onboard.errors import InputError
from onboard.language import english
from onboard.seakeeping.sea import Sea, Waves, sea_from_waves
from onboard.station.orders.kinds import SetBeaufort, SetCourse, SetSea
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.dialogs.form import Field, Form, Numbers
from onboard.ui.link import Link

FROM = english("Coming from, degrees true")


def beaufort(link: Link) -> Dialog:
    sea = _present_sea(link)

    def submit(form: Form, typed: Numbers) -> None:
        if "force" not in typed:
            form.send(SetSea(None))
        elif "from_deg" not in typed:
            raise InputError(english("Give the direction that the sea comes from."))
        else:
            form.send(SetBeaufort(**typed))

    fields = (
        Field("force", english("Beaufort force"), sea.beaufort if sea else None, required=False),
        Field("from_deg", FROM, sea.waves.from_deg if sea else None, required=False),
    )
    intro = english("The sea of open water at that force. With no force, she goes back to measuring the sea herself.")
    return Form(link, english("Sea by Beaufort force"), intro, fields, submit)


def waves(link: Link) -> Dialog:
    sea = _present_sea(link)

    def submit(form: Form, typed: Numbers) -> None:
        wind_kn = typed.pop("wind_kn", None)
        if "height_m" not in typed:
            form.send(SetSea(None))
            return
        if len(typed) < len(fields):
            raise InputError(english("Give the sea's period and direction too."))
        entered = replace(sea_from_waves(**typed), swell=sea.swell if sea else None)
        form.send(SetSea(entered if wind_kn is None else replace(entered, wind_kn=wind_kn)))

    fields = _wave_fields(sea.waves if sea else None)
    if not sea and (measured := link.snapshot.advice and link.snapshot.advice.measured_sea):  # of unknown direction
        fields = (
            replace(fields[0], value=measured.height_m.value),
            replace(fields[1], value=measured.period_s.value),
            fields[2],
        )
    measured_kn = link.snapshot.instruments.wind_kn
    wind = Field("wind_kn", english("Wind, knots"), None if measured_kn is None else round(measured_kn), required=False)
    intro = english(
        "Judge by the larger, well-formed waves: their height, and the time between crests as a float would feel it. "
        "With no height, she goes back to measuring the sea herself."
    )
    return Form(link, english("Sea"), intro, (*fields, wind), submit)


def swell(link: Link) -> Dialog:
    sea = _present_sea(link)

    def submit(form: Form, typed: Numbers) -> None:
        if sea is None:
            raise InputError(english("Enter the sea first, with b or s. The swell is added to it."))
        if typed.get("height_m") and len(typed) < len(fields):
            raise InputError(english("Give the swell's period and direction too."))
        form.send(SetSea(replace(sea, swell=Waves(**typed) if typed.get("height_m") else None)))

    fields = _wave_fields(sea.swell if sea else None)
    return Form(link, english("Swell"), english("A swell beside the sea. A height of 0 takes it away."), fields, submit)


def course(link: Link) -> Dialog:
    passage = link.snapshot.passage
    fields = [Field("course_deg", english("Course to make good, degrees true"), passage.course_deg, required=False)]

    def submit(form: Form, typed: Numbers) -> None:
        form.send(SetCourse(typed.get("course_deg"), passage.goal))

    return Form(link, english("Wanted course"), english("Leave it empty to follow her heading."), fields, submit)


def _present_sea(link: Link) -> Sea | None:
    snapshot = link.snapshot
    return snapshot.passage.sea or (snapshot.advice.sea if snapshot.advice else None)


def _wave_fields(train: Waves | None) -> tuple[Field, ...]:
    return (
        Field("height_m", english("Height, m"), train.height_m if train else None, required=False),
        Field("period_s", english("Period, s"), train.period_s if train else None, required=False),
        Field("from_deg", FROM, train.from_deg if train else None, required=False),
    )
