"""A strategy as a student may type it: '2/7 radio + 5/7 web', 'P(Web) = 71%, Radio otherwise'.

A word that is not known makes the answer unreadable, so that nothing is marked on a guess.
"""

import itertools
import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from sbag_core.model.constraint import MediaSet
from sbag_core.model.errors import SbagError
from sbag_core.model.instance import Instance
from sbag_core.model.notation import read_weights
from sbag_core.model.numbers import parse_number
from sbag_core.model.strategy import label
from sbag_core.model.wording import quote, suggest

_LONGEST = 1000
_FILLERS = frozenset(
    re.findall(
        r"\w+",
        """a always and answer approx approximately about around at both buy buys chance choose
        chooses commit commits equilibrium for i is it leader media medium mix mixed mixes of on
        only optimal p pick picks play plays plus pr prob probability pure s set should strategy
        text the then time to use uses w weight with wp x""",
    )
)
_NOTHING = ("nothing", "none", "empty", "emptyset", "∅")
_REST = ("rest", "remainder", "otherwise", "else")
_REWRITES = (
    (r"\\[dt]?frac\s*\{(\d+)\}\s*\{(\d+)\}|fraction\((\d+),\s*(\d+)\)", r" \1\3/\2\4 "),
    (r"\\(cdot|times|left|right|quad)|(?<=\d)(\.\.\.)|^\s*\(?c\)", " "),
    (r"\\?\{\s*\\?\}|\(\s*\)|\[\s*\]", " nothing "),
    (r"\s*(\\%|per ?cent\b)", "%"),
    # A decimal comma, as in 0,25 or 28,6%.
    (r"(?<![\d./])0,(\d+)(?![\d./])|(?<![\d./])(\d+),(\d+\s*%)", r"0\2.\1\3"),
    ("[\u2044\u2215÷]", "/"),
    ("−", "-"),
)
_NUMBER = r"(?:\d+(?:\.\d+)?|\.\d+)(?:e-\d+)?"
_PIECE = re.compile(
    rf"(?P<number>(?:(?<![\w)}}])-)?{_NUMBER}(?:\s*/\s*{_NUMBER})?(?:\s*%)?)|(?P<word>[^\W\d_]+|∅)"
)


class Weight(NamedTuple):
    value: Fraction
    places: int | None
    """How many decimal places were written. None for a fraction or a whole number."""


class Written(NamedTuple):
    weights: dict[MediaSet, Fraction]
    """They need not sum to 1."""
    leeway: dict[MediaSet, Fraction]
    """How far rounding may have moved each."""


_THE_REST = Weight(Fraction(-1), None)


def _weight(text: str) -> Weight:
    value = parse_number(text, "A probability")
    if value < 0:
        raise SbagError(f"{quote(text)} is not a probability between 0 and 1.")
    decimals = re.search(r"\.(\d+)", text)
    places = (len(decimals[1]) if decimals else 0) + (2 if "%" in text else 0)
    return Weight(value, None if "/" in text or not places else places)


def _name(market: Instance, word: str) -> str | None:
    """The medium that the word stands for: '' for nothing, and None for a word to skip."""
    if word in _NOTHING:
        return ""
    for name in market.media_names:
        if word in (name.casefold(), name.casefold() + "s"):
            return name
    if word in _FILLERS:
        return None
    hint = suggest(word, market.media_names) if len(word) > 2 else ""
    raise SbagError(f"{quote(word)} is not one of the media {label(market.media_names)}.{hint}")


def _with_initials(market: Instance, text: str) -> str:
    """R, P and W are media only if no medium is named in full: 'P(Web)', 'Web w.p. 1/2'."""
    if any(name.casefold() in text for name in market.media_names):
        return text
    by_initial = {name[0].casefold(): name.casefold() for name in market.media_names}
    if len(by_initial) < len(market.media_names):
        return text
    return re.sub(
        r"(?<![^\W\d])[^\W\d](?![^\W\d]|\(\s*\{?[^\W\d])",
        lambda m: by_initial.get(m[0], m[0]),
        text,
    )


def _pieces(market: Instance, text: str) -> list[str | Weight]:
    # NFKC alone would make the digits of ½ run into their neighbours.
    text = re.sub("[¼-¾⅐-⅞]", r" \g<0> ", text)
    text = unicodedata.normalize("NFKC", text).casefold()
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    pieces: list[str | Weight] = []
    for piece in _PIECE.finditer(_with_initials(market, text)):
        if piece["number"]:
            pieces.append(_weight(piece["number"]))
        elif piece["word"] in _REST:
            pieces.append(_THE_REST)
        elif (name := _name(market, piece["word"])) is not None:
            pieces.append(name)
    return pieces


def _terms(market: Instance, pieces: list[str | Weight]) -> list[tuple[list[str], Weight]]:
    """Sets and weights take turns, and either may come first."""
    weights = [piece for piece in pieces if isinstance(piece, Weight)]
    runs = itertools.groupby(pieces, lambda piece: isinstance(piece, str))
    sets = [[str(name) for name in run if name] for is_set, run in runs if is_set]
    if not sets and market.leader_budget == 1 and len(weights) == len(market.media):
        sets = [[name] for name in market.media_names]
    elif len(sets) == 1 and not weights:
        weights = [Weight(Fraction(1), None)]
    if not sets:
        raise SbagError("It names no medium.")
    if len(sets) != len(weights):
        raise SbagError("It does not give each set one probability, as in 'A+B: 1/4, C: 3/4'.")
    return list(zip(sets, weights, strict=True))


def read_written(market: Instance, text: str) -> Written:
    if len(text) > _LONGEST:
        raise SbagError(f"It is longer than {_LONGEST:,} characters.")
    terms = _terms(market, _pieces(market, text))
    given = [weight for _, weight in terms if weight is not _THE_REST]
    if len(given) < len(terms) - 1:
        raise SbagError("More than one set gets the rest.")
    total = sum((weight.value for weight in given), Fraction(0))
    # Percentages without their sign.
    unit, more_places = (Fraction(1, 100), 2) if 98 <= total <= 102 else (Fraction(1), 0)
    # Beside 0.47, a 0.5 means 0.50.
    places = max((weight.places or 0 for weight in given), default=0) + more_places
    # Two places or more may be cut off, or rounded to the safe side: by just under a unit in the
    # last place. One place is too coarse for that.
    step = Fraction(1, 20) if places == 1 else Fraction(999, 1000) / 10**places
    written = Written({}, {})
    for names, weight in terms:
        (chosen,) = read_weights(market, {tuple(names): 1})
        value = max(1 - total * unit, Fraction(0)) if weight is _THE_REST else weight.value * unit
        may_be_rounded = places and (weight.places or more_places or weight is _THE_REST)
        if value:
            written.weights[chosen] = written.weights.get(chosen, 0) + value
            written.leeway[chosen] = step if may_be_rounded else Fraction(0)
    if not written.weights:
        raise SbagError("It gives no set a probability above 0.")
    return written
