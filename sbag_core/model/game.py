"""What every game can do. A tool is written against this, and never asks which kind it has.

In any game the leader mixes over choices, each type of follower has replies, and both payoffs are
linear in the mix. A market is a game with one type, whose choices are too many to list.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple, Self, cast

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Number, read_number
from sbag_core.model.basics.wording import quote, suggest
from sbag_core.model.notation import check_sum, parse_weight, read_terms, write_mix
from sbag_core.model.strategy import Choice, ExactMix, Names, StrategyLike, label, rescaled

FOLLOWER = "Follower"
"""The name of the only type, where none is given."""
USUAL_SLACK, USUAL_TEMPERATURE = "0.1%", "1%"
HOW_IT_ERRS = ("slack", "temperature")
"""Options about the follower, by which any solver's result can be judged."""


class Size(NamedTuple):
    choices: int
    """The leader's pure strategies."""
    replies: int
    """The follower's. With several types, the ways in which each can pick a reply."""
    items: int
    """About how many lines the game's file has."""

    @property
    def cells(self) -> int:
        """How many cells the game has, written as one table."""
        return self.choices * self.replies


class GameLabel(NamedTuple):
    """Says which game a result belongs to."""

    name: str
    leader_budget: int
    follower_budget: int
    fingerprint: str


class Game(ABC):
    name: str
    description: str
    # Given by `sbag_core.api`, since the pictures are on a higher floor.
    _repr_html_: ClassVar[Callable[[Any], str]]

    @property
    @abstractmethod
    def options(self) -> Names:
        """What the leader's choices are made of: the media, the rows or the targets."""

    @property
    def type_names(self) -> Names:
        return (FOLLOWER,)

    @property
    def priors(self) -> tuple[Fraction, ...]:
        return (Fraction(1),)

    def only_type(self, kind: int) -> Self:
        """Return the game in which the follower is known to be of the type at that place."""
        return self

    def changed(self, **fields: Any) -> Self:
        """Return the game with those fields replaced. Every kind is a frozen dataclass."""
        return cast(Self, replace(cast(Any, self), **fields))

    @property
    def budgets(self) -> tuple[int, int]:
        """The leader's and the follower's. A game that has none gives 0 and 0."""
        return 0, 0

    def at_budgets(self, budgets: tuple[int, int]) -> Self:
        return self

    @property
    @abstractmethod
    def size(self) -> Size: ...

    @property
    @abstractmethod
    def follower_range(self) -> tuple[Fraction, Fraction]:
        """The least and the most that the follower can get, or ends beyond those."""

    @property
    @abstractmethod
    def fingerprint(self) -> str:
        """Equal for equal games: a key for caches."""

    @property
    @abstractmethod
    def game_fingerprint(self) -> str:
        """Names the game in a result file: all that payoffs depend on. It is a stored format."""

    @property
    def identity(self) -> tuple[object, ...]:
        """A key that is quick to work out, and stays the same when only the budgets change."""
        return (self.fingerprint,)

    @property
    def label(self) -> GameLabel:
        return GameLabel(self.name, *self.budgets, self.game_fingerprint)

    @abstractmethod
    def describe(self) -> str:
        """Return its size in a few words."""

    def check_playable(self) -> None:  # noqa: B027
        """Raise a Refusal if the game is still too bare to show."""

    def __repr__(self) -> str:
        name = f" {quote(self.name)}" if self.name else ""
        return f"<{type(self).__name__}{name}: {self.describe()}>"

    # ---- Between places and names

    def names(self, choice: Iterable[int]) -> Names:
        return tuple(self.options[place] for place in choice)

    def choice_label(self, choice: Choice) -> str:
        return label(self.names(choice))

    @abstractmethod
    def named(self, mix: Mapping[Choice, Number]) -> dict[Any, Number]:
        """Return the numbers that a user types for a mix, by name. `read_mix` takes them."""

    def strategy_of(self, mix: Mapping[Choice, Number]) -> dict[Any, Number]:
        """Return what the leader draws from: each pure strategy by name, with its probability."""
        return self.named(mix)

    @abstractmethod
    def read_choice(self, names: str | Iterable[str]) -> Choice:
        """Return the leader's pure strategy with those names, after checking that it is allowed."""

    def read_mix(self, strategy: StrategyLike) -> tuple[ExactMix, str | None]:
        """Return a checked mix, and a note if its weights were rounded and had to be rescaled."""
        mix: ExactMix = {}
        terms = list(read_terms(self.options, strategy))
        for names, written in terms:
            choice = self.read_choice(names)
            if weight := parse_weight(written, f"The weight of {self.choice_label(choice)}"):
                mix[choice] = mix.get(choice, 0) + weight
        if not mix:
            example = write_mix(dict.fromkeys(self.options[:1], 1))
            raise SbagError(f"The strategy gives nothing a weight. Write it as {quote(example)}.")
        note = check_sum(mix, [written for _, written in terms], self.names)
        return rescaled(mix), note

    @abstractmethod
    def read_reply(self, reply: str | Iterable[str]) -> Choice:
        """Return a reply from its text or its names: a set of media, or a place for each type."""

    @abstractmethod
    def reply_names(self, reply: Choice) -> Names: ...

    @abstractmethod
    def write_reply(self, names: Names) -> str:
        """Return a reply as it is typed."""

    def read_slack(self, slack: object) -> Fraction:
        """Return the slack in payoff. A share such as '0.1%' is of the follower's range."""
        if isinstance(slack, str) and slack.strip().endswith("%"):
            least, most = self.follower_range
            return parse_slack(slack) * (most - least or 1)
        return parse_slack(slack)

    def read_temperature(self, temperature: object) -> float:
        """Return the temperature in payoff. It is written as a slack is."""
        check_temperature(temperature)
        return float(self.read_slack(temperature))


def check_temperature(temperature: object) -> None:
    number = read_number(temperature)
    if number is None or not 1e-100 <= number <= 1e100:
        raise SbagError(
            "The temperature must be above 0: in the follower's payoff, such as 0.5, or as a share "
            f"of its range, such as 1%, not {quote(temperature)}."
        )


def parse_slack(slack: object) -> Fraction:
    number = read_number(slack)
    if number is None or not 0 <= number <= 1e100:
        raise SbagError(
            "The slack must be 0 or more of the follower's payoff, such as 0.5, or a share of its "
            f"range, such as 0.1%, not {quote(slack)}."
        )
    return number


def place_of(name: object, names: Names, what: str) -> int:
    if name not in names:
        raise SbagError(f"There is no {what} called {quote(name)}.{suggest(str(name), names)}")
    return names.index(name)


def check_names(side: str, names: Sequence[str]) -> None:
    distinct = set(names)
    if "" in distinct:
        raise SbagError(f"The name of {side} {names.index('') + 1} is empty.")
    if len(distinct) < len(names):
        repeated = Counter(names).most_common(1)[0][0]
        raise SbagError(f"The {side} name {quote(repeated)} is used twice; names must be unique.")
    check_text("".join(names))


def check_text(text: str) -> None:
    try:
        text.encode()
    except UnicodeEncodeError as error:
        near = text[max(0, error.start - 10) : error.end + 10]
        raise SbagError(f"The text near {quote(near)} is not valid Unicode.") from None
