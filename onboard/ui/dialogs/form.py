"""A dialog that asks for a few numbers."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar

from rich.cells import cell_len, set_cell_size
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widget import Widget
from textual.widgets import Input, Label

from onboard.errors import InputError
from onboard.language import tr, translated
from onboard.number_entry import typed_number
from onboard.ui.dialogs.dialog import Dialog
from onboard.ui.link import Link

Numbers = dict[str, float]


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    value: float | None = None
    required: bool = True


class NumberInput(Input):
    def check_consume_key(self, key: str, character: str | None) -> bool:
        """Letters are left to the app, so that an alarm can be acknowledged in the middle of typing."""
        return character is not None and not character.isalpha() and super().check_consume_key(key, character)


class Form(Dialog):
    """`submit` gets the fields that were filled in. It may raise InputError, which is shown in the form."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "next", priority=True),
    ]

    def __init__(
        self, link: Link, title: str, intro: str, fields: Sequence[Field], submit: Callable[["Form", Numbers], None]
    ) -> None:
        super().__init__(link, title, intro, (("Enter", tr("Next, then done") if len(fields) > 1 else tr("Done")),))
        self._fields, self._submit = fields, submit
        self._inputs: list[NumberInput] = []
        self._answered: list[str] = []

    def parts(self) -> Iterable[Widget]:
        widest = max(cell_len(translated(field.label)) for field in self._fields)
        for field in self._fields:
            value = "" if field.value is None else f"{field.value:g}"
            box = NumberInput(value, placeholder="" if field.required else tr("optional"), compact=True)
            box.cursor_blink, box.max_length = False, 12
            self._inputs.append(box)
            yield Horizontal(Label(set_cell_size(translated(field.label), widest), markup=False), box, classes="field")

    def on_input_changed(self) -> None:
        if self._typed != self._answered:
            self.say("")  # it answered other numbers

    def on_mount(self) -> None:
        self.set_focus(self._inputs[0])

    def action_move(self, step: int) -> None:
        place = next((place for place, box in enumerate(self._inputs) if box is self.focused), 0)
        self.set_focus(self._inputs[(place + step) % len(self._inputs)])

    def action_next(self) -> None:
        if self.focused is self._inputs[-1]:
            self._finish_after(self._inputs)
        else:
            self.action_move(1)

    @property
    def _typed(self) -> list[str]:
        return [box.value for box in self._inputs]

    def _finish_after(self, boxes: Sequence[NumberInput]) -> None:
        """Enter overtakes the keys typed before it, so each box must first take all that waits for it."""
        if boxes:
            boxes[0].call_later(self._finish_after, boxes[1:])
        else:
            self.call_after_refresh(self._finish)

    def _finish(self) -> None:
        self._answered = self._typed
        numbers, at_fault = {}, self._inputs[0]
        try:
            for field, at_fault in zip(self._fields, self._inputs, strict=True):
                if at_fault.value.strip():
                    numbers[field.name] = typed_number(at_fault.value)
                elif field.required:
                    raise InputError(tr("Fill in: {field}.", field=translated(field.label)))
            at_fault = self._inputs[0]
            self._submit(self, numbers)
        except InputError as error:
            self.refuse(str(error))
            at_fault.focus()
