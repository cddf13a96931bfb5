"""Sentences with roll, pitch and heave. Ours are starboard down, bow up and up."""

from drivers.formats.dates import time_of_day_s
from drivers.formats.sample import Sample
from drivers.formats.sentences import optional, present, signed
from drivers.health.tally import Tally
from drivers.text.message import english

_FLAGS_TO_BE_SURE, _LONGEST_FAULT = 3, 100  # sentences


class Motion:
    """The readers that remember something from one sentence to the next."""

    def __init__(self, tally: Tally) -> None:
        self._tally = tally
        self._seapath_valid = True
        self._raised_lead = self._raised_in_a_row = 0  # of PASHR's last flags that were not 0, over those that were

    def psxn(self, fields: list[str]) -> Sample | None:
        """Kongsberg Seapath: 20 tells the quality of the 23 that follows. Its heave is positive down."""
        if fields[1] == "20":
            self._seapath_valid = fields[5] != "2"
        if fields[1] != "23":
            return None
        roll, pitch, heading, heave = fields[2], fields[3], fields[4], fields[5]
        if roll and pitch:  # as a rule, and twice as quick
            signals = {"roll_deg": float(roll), "pitch_deg": float(pitch)}
            if heading:
                signals["heading_deg"] = float(heading)
        else:
            signals = present(roll_deg=roll, pitch_deg=pitch, heading_deg=heading)
        if heave:
            signals["heave_m"] = -float(heave)
        return Sample("PSXN", signals) if self._seapath_valid else self._if_valid(False, Sample("PSXN", signals))

    def pashr(self, fields: list[str]) -> Sample | None:
        """Makers disagree on the last flag, whose meaning is learnt, and on the sign of heave, which is left alone."""
        if fields[1] in ("ATT", "AT2"):
            signals = present(heading_deg=fields[3], pitch_deg=fields[4], roll_deg=fields[5])
            stamp_s = float(fields[2]) if fields[2] else None
            if stamp_s is not None and not 0 <= stamp_s <= 604_800:
                raise ValueError("the second of the week is out of range")
            return self._if_valid(fields[8] != "1", Sample(f"PASHR {fields[1]}", signals, stamp_s))
        if fields[1][:1].isalpha():
            return None
        signals = present(heading_deg=fields[2], roll_deg=fields[4], pitch_deg=fields[5], heave_m=fields[6])
        day_s = time_of_day_s(fields[1]) if fields[1] else None
        sample = Sample("PASHR", signals, day_s, None if day_s is None else (day_s, None))
        flag, roll_error_deg = optional(fields, 11), float(optional(fields, 7) or 0)
        odd = self._is_odd(flag) if flag and "roll_deg" in signals else False
        imu_is_out = flag == "0" and signals.get("roll_deg") == signals.get("pitch_deg") == 0
        return self._if_valid(roll_error_deg < 5 and not odd and not imu_is_out, sample)

    def _is_odd(self, flag: str) -> bool:
        """To OxTS and SBG a last flag of 0 is good; to POS MV and Trimble it is bad. Good is what it has mostly sent.

        Those two start up with 0, so a 1 that lasts is believed.
        """
        lead, self._raised_in_a_row = self._raised_lead, 0 if flag == "0" else self._raised_in_a_row + 1
        self._raised_lead += -1 if flag == "0" else 1
        if flag == "0":
            return lead >= _FLAGS_TO_BE_SURE
        return flag == "1" and lead <= -_FLAGS_TO_BE_SURE and self._raised_in_a_row <= _LONGEST_FAULT

    def hrm(self, fields: list[str]) -> Sample | None:
        if self._tally.echoes and fields in self._tally.echoes.copy():
            return None
        signals = present(roll_deg=fields[1], roll_period_s=fields[2])
        if not 0.5 <= signals.get("roll_period_s", 1) <= 120:  # lying still, there is no period to report
            del signals["roll_period_s"]
        return self._if_valid(fields[5] == "A", Sample(fields[0], signals))

    def _if_valid(self, valid: bool, sample: Sample) -> Sample:
        if not valid:
            sample.signals = {}
            self._tally.note(
                "invalid",
                english("{name} has marked its data as not valid, and that is not used.", name=sample.sensor),
            )
        return sample


def prdid(fields: list[str]) -> Sample:
    return Sample("PRDID", present(pitch_deg=fields[1], roll_deg=fields[2], heading_deg=fields[3]))


def phtro(fields: list[str]) -> Sample:
    signals = {}
    if fields[1]:
        signals["pitch_deg"] = signed(fields[1], fields[2], "M", "P")
    if fields[3]:
        signals["roll_deg"] = signed(fields[3], fields[4], "T", "B")
    return Sample("PHTRO", signals)


def pfec(fields: list[str]) -> Sample | None:
    if fields[1] == "GPatt":
        return Sample("PFEC GPatt", present(heading_deg=fields[2], pitch_deg=fields[3], roll_deg=fields[4]))
    if fields[1] == "GPhve":
        return Sample("PFEC GPhve", present(heave_m=fields[2]) if fields[3] == "A" else {})
    return None


def prws(fields: list[str]) -> Sample | None:
    """Our simulator's own mark."""
    return Sample("PRWS", {"simulated": 1}) if fields[1] == "SIM" else None
