"""A message keeps its template and values wherever it goes, and is worded only at the edge."""

import copy
import json
import pickle

import pytest
from pydantic import TypeAdapter

from onboard.errors import InputError
from onboard.language import Message, capitalised, english, joined, reading_in, translated, verbatim

ALARMS = joined([english("GM low"), None, english("list")], ", ")
ACKNOWLEDGED = english("Acknowledged: {alarms}.", alarms=ALARMS)


def in_spanish(message):
    with reading_in("es"):
        return translated(message)


def test_a_message_is_its_english_and_its_parts_are_translated():
    assert ACKNOWLEDGED == "Acknowledged: GM low, list."
    assert in_spanish(ACKNOWLEDGED) == "Reconocido: GM bajo, escora."
    assert in_spanish(capitalised(english("list"), ".")) == "Escora."


def test_users_text_is_neither_translated_nor_formatted():
    assert in_spanish(verbatim("list")) == "list"
    assert in_spanish(joined([verbatim("{a.b} {"), english("list")])) == "{a.b} { escora"


@pytest.mark.parametrize(
    "carry",
    [
        lambda message: Message.from_json(json.loads(json.dumps(message.to_json()))),
        lambda message: TypeAdapter(Message).validate_json(TypeAdapter(Message).dump_json(message)),
        lambda message: pickle.loads(pickle.dumps(message)),
        lambda message: str(InputError(message)),
        copy.deepcopy,
    ],
)
def test_it_survives_being_carried(carry):
    carried = carry(ACKNOWLEDGED)
    assert (carried, carried.to_json()) == (ACKNOWLEDGED, ACKNOWLEDGED.to_json())


@pytest.mark.parametrize(
    "data",
    [None, [], [1], ["{a.real}", {"a": 1}], ["{a:999999}", {"a": 1}], ["{a}", {"b": 1}], ["{a:.2f}", {"a": "x"}]],
)
def test_data_that_is_no_message_is_refused(data):
    with pytest.raises(ValueError):
        Message.from_json(data)
