"""Changes of weight that a master may try out. Heights are above the keel, and offsets are positive to starboard.

Each field carries a title and its limits, so that a form or a command can ask for it.
"""

import operator
from abc import abstractmethod
from dataclasses import asdict, dataclass
from typing import ClassVar, Literal, Self

from pydantic import Field, ValidationError
from pydantic.fields import FieldInfo

from onboard.criteria.guesses import guessed_windage
from onboard.errors import InputError
from onboard.language import Message, english
from onboard.units import SEA_WATER_T_M3
from onboard.vessel.model import Vessel
from onboard.vessel.section import Section

HEIGHT, OFFSET = english("Height above the keel, m"), english("To starboard (port is minus), m")
GUESSED_UPPERWORKS_BEAM_SHARE = 0.35  # mean height of the houses and gear above the deck; our own, on the high side
GUESSED_ICE_ERROR_SHARE = 0.15  # of its moment about the keel, when the side area is guessed


@dataclass(frozen=True)
class Moments:
    """A mass with its moments about the keel, the centreline and the aft perpendicular. NaN is not known."""

    mass_t: float = 0.0
    vertical_tm: float = 0.0
    transverse_tm: float = 0.0
    longitudinal_tm: float = 0.0
    free_surface_tm: float = 0.0
    vertical_error_tm: float = 0.0

    def __add__(self, other: "Moments") -> "Moments":
        return Moments(*map(operator.add, vars(self).values(), vars(other).values()))

    def __sub__(self, other: "Moments") -> "Moments":
        """Return the change from `other` to this. Its error is that of the part that changed."""
        *moments, error_tm = map(operator.sub, vars(self).values(), vars(other).values())
        mass_t, vertical_tm, transverse_tm, longitudinal_tm, free_surface_tm = moments
        return Moments(mass_t, vertical_tm, transverse_tm, longitudinal_tm, free_surface_tm, abs(error_tm))

    def scaled(self, factor: float) -> "Moments":
        return Moments(*(factor * each for each in vars(self).values()))


class Change(Section):
    title: ClassVar[Message]

    @classmethod
    def numbers(cls) -> dict[str, FieldInfo]:
        """Return the fields that a form or a command asks for."""
        return {name: field for name, field in cls.model_fields.items() if name != "kind"}

    @classmethod
    def of(cls, **values: float) -> Self:
        """Build it from what a user typed. Raises InputError, naming each bad field by its title."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            field = cls.model_fields[str(error.errors()[0]["loc"][0])]
            if error.errors()[0]["type"] == "missing":
                raise InputError(english("{what}: give a number.", what=field.title)) from None
            low, high = (next(iter(asdict(bound).values())) for bound in field.metadata)
            text = english("{what}: give a number between {low:g} and {high:g}.", what=field.title, low=low, high=high)
            raise InputError(text) from None

    @property
    @abstractmethod
    def described(self) -> Message: ...

    @abstractmethod
    def moments(self, vessel: Vessel) -> Moments:
        """Return what it adds. It is taken to be amidships."""


class AddWeight(Change):
    title: ClassVar[Message] = english("Add or land a weight")
    kind: Literal["add"] = "add"
    mass_t: float = Field(title=english("Weight (minus to land it), t"), ge=-1e6, le=1e6)
    height_m: float = Field(title=HEIGHT, ge=0, le=150)
    offset_m: float = Field(0.0, title=OFFSET, ge=-100, le=100)

    def moments(self, vessel: Vessel) -> Moments:
        return Moments(1.0, self.height_m, self.offset_m, vessel.hull.length_m / 2).scaled(self.mass_t)

    @property
    def described(self) -> Message:
        return english("{mass:+g} t at {height:g} m", mass=self.mass_t, height=self.height_m)


class MoveWeight(Change):
    title: ClassVar[Message] = english("Move a weight")
    kind: Literal["move"] = "move"
    mass_t: float = Field(title=english("Weight, t"), gt=0, le=1e6)
    up_m: float = Field(0.0, title=english("Up (down is minus), m"), ge=-150, le=150)
    across_m: float = Field(0.0, title=OFFSET, ge=-100, le=100)

    def moments(self, vessel: Vessel) -> Moments:
        if self.mass_t >= vessel.displacement_t:
            raise InputError(english("{mass:g} t is more than she weighs. Give it in tonnes.", mass=self.mass_t))
        return Moments(0.0, self.mass_t * self.up_m, self.mass_t * self.across_m)

    @property
    def described(self) -> Message:
        return english(
            "{mass:g} t moved {up:+g} m up, {across:+g} m across", mass=self.mass_t, up=self.up_m, across=self.across_m
        )


class LiftWeight(Change):
    """A hanging weight acts at the head of the boom, from the moment that it leaves the deck, quay or sea."""

    title: ClassVar[Message] = english("Lift a weight")
    kind: Literal["lift"] = "lift"
    mass_t: float = Field(title=english("Weight, t"), gt=0, le=1e5)
    head_height_m: float = Field(title=english("Boom head above the keel, m"), ge=0, le=150)
    head_offset_m: float = Field(0.0, title=english("Boom head to starboard (port is minus), m"), ge=-100, le=100)
    from_height_m: float | None = Field(
        None, title=english("If it is aboard now: its height above the keel, m"), ge=0, le=150
    )

    def moments(self, vessel: Vessel) -> Moments:
        added_t = self.mass_t if self.from_height_m is None else 0.0
        rise_m = self.head_height_m - (self.from_height_m or 0.0)
        lengthwise_tm = added_t * vessel.hull.length_m / 2
        return Moments(added_t, self.mass_t * rise_m, self.mass_t * self.head_offset_m, lengthwise_tm)

    @property
    def described(self) -> Message:
        return english("{mass:g} t hanging from {height:g} m", mass=self.mass_t, height=self.head_height_m)


class SlackTank(Change):
    """The free surface of a rectangular tank, ρ·l·b³/12, for liquid that is aboard already."""

    title: ClassVar[Message] = english("Slack tank")
    kind: Literal["slack_tank"] = "slack_tank"
    length_m: float = Field(title=english("Length of the tank, m"), gt=0, le=500)
    breadth_m: float = Field(title=english("Breadth of the tank, m"), gt=0, le=100)
    density_t_m3: float = Field(SEA_WATER_T_M3, title=english("Density of the liquid, t/m³"), ge=0.4, le=3)

    def moments(self, vessel: Vessel) -> Moments:
        if self.length_m > vessel.hull.length_m or self.breadth_m > 1.2 * vessel.hull.beam_m:
            raise InputError(english("That tank is larger than the ship. Give its length and breadth in metres."))
        return Moments(free_surface_tm=self.density_t_m3 * self.length_m * self.breadth_m**3 / 12)

    @property
    def described(self) -> Message:
        return english("Slack tank, {length:g} by {breadth:g} m", length=self.length_m, breadth=self.breadth_m)


class Ice(Change):
    """Ice spread as in the IS Code's allowance, which is 30 kg/m² on deck (about 3 cm) and a quarter on each side.

    Rails and rigging add 5% to the side area and 10% to its moment.
    """

    title: ClassVar[Message] = english("Ice")
    kind: Literal["ice"] = "ice"
    deck_kg_m2: float = Field(30.0, title=english("Ice on deck (30 is about 3 cm), kg/m²"), gt=0, le=1000)

    def moments(self, vessel: Vessel) -> Moments:
        hull, windage = vessel.hull, guessed_windage(vessel, GUESSED_UPPERWORKS_BEAM_SHARE)
        side_m2, lever_m = windage.lateral_area_m2 or 0, windage.lever_m or 0
        deck_t = self.deck_kg_m2 / 1000 * (hull.deck_area_coefficient or 0.9) * hull.length_m * hull.beam_m
        # Seen from above, the open decks and house tops lie at the mean height of the profile.
        deck_height_m = max(hull.draught_m + side_m2 / hull.length_m, hull.depth_m)
        sides_t, side_height_m = self.deck_kg_m2 / 2000 * side_m2, lever_m + hull.draught_m / 2
        mass_t, moment_tm = deck_t + 1.05 * sides_t, deck_t * deck_height_m + 1.10 * sides_t * side_height_m
        error_tm = 0.0 if windage == vessel.windage else GUESSED_ICE_ERROR_SHARE * moment_tm
        return Moments(mass_t, moment_tm, 0.0, mass_t * hull.length_m / 2, 0.0, error_tm)

    @property
    def described(self) -> Message:
        return english("Ice, {ice:g} kg/m²", ice=self.deck_kg_m2)


AnyChange = AddWeight | MoveWeight | LiftWeight | SlackTank | Ice  # told apart by `kind`
CHANGES = (AddWeight, MoveWeight, LiftWeight, SlackTank, Ice)
