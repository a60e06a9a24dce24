"""The one parser of a typed strategy: 'u1+u4: 1/3, u2: 2/3', or '2/7 radio + 5/7 web'.

A strategy is one set, or terms that each give one set a weight. It is read only if every word and
sign has a place in that.
"""

import json
import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_number
from sbag_core.model.basics.wording import quote, some, suggest

Term: TypeAlias = tuple[list[str], str | Fraction]
"""A set's names, and its weight as it was written. 'The rest' is a Fraction."""

NOTHING = "nothing"
_EMPTY_SET = ("∅", NOTHING, "none")
ODD_NAME = re.compile(r'^["\s,:;]|[\s,:;]$|^[-.*(\[{]($|[\s.(\[)"])|^and$')
"""A name that needs quotes, since it looks like what stands around a name."""
_REWRITES = (
    (r"\\[dt]?frac\s*\{(\d+)\}\s*\{(\d+)\}|Fraction\((\d+),\s*(\d+)\)", r" \1\3/\2\4 "),
    (r"\\([{}%])", r"\1"),
    (r"\\(text|mathrm|textrm|left|right|quad|[,; ()\[\]])|[$'“”\u2018’]", " "),
    ("[\u2044\u2215÷]", "/"),
    ("−", "-"),
    (r"(?<=\d)\.\.\.", ""),
    (r"per ?cent\b", "%"),
)
_OPENING = re.compile(
    r"\A(\(?[a-h]\)[:.]?\s*)?((my |your |the )?(leader.s |optimal |equilibrium )*"
    r"(answer|strategy|mix)( is\b:?|\s*[:=])|[xs]\*?\s*=(?=\s*[(\[{]))?\s*",
    re.IGNORECASE,
)
_GAP, _NO_LETTER, _NO_DIGIT = r"[^\S\n]*+", r"(?![^\W\d_])", r"(?![./]?\d)"
_DECIMAL = r"(?:\d++(?:\.\d+|\.(?=\s*[,;]))?|\.\d+)(?:e[+-]?\d+)?"
NUMBER = (
    rf"(?:0,\d+(?![\d/]|\.\d)|\d+,\d+(?=\s*%)|{_DECIMAL}(?:\s*/\s*{_DECIMAL})?){_NO_DIGIT}(?:\s*%)?"
)


def _token(signs: str = "(?!)", words: str = "(?!)") -> str:
    """Return a pattern for one of these signs or whole words, and the spaces after it."""
    return rf"(?:(?:{signs}|(?:{words}){_NO_LETTER}){_GAP})"


_CHANCE = r"(?:probability|prob\.?|chance|weight)"
_VERB = _token(
    words=r"(?:(?:the )?(?:leader|follower) |i |we )?(?:should )?"
    r"(?:(?:buy|play|choose|pick|use|cover|guard|attack)s?|commits? to|mix(?:es)?|always|only|by)"
)
_WITH = _token(
    words=rf"(?:with|at)(?: an?)?(?: (?:{_CHANCE}|p)(?: of)?)?|w\.?p\.?|{_CHANCE}|(?-i:p)(?= ?[=≈])"
)
_IS = _token(r"(?:->|[:=→–—]|(?<=[\w)}])-|-(?=\s))\s*+", "is")
_ABOUT = _token("~", r"about|around|approximately|approx\.?|\\approx")
_AMOUNT = rf"(?:≈ ?)?-?{NUMBER}|(?:the )?(?:rest|remainder|otherwise|else){_NO_LETTER}"
_OFTEN = _token(words=f"of the time|{_CHANCE}")
_ON = _token("[*·×]", r"on|to|for|of|x|\\cdot|\\times")
_AND = _token(r"[+&]\s*+", "and|plus")
_CHANCE_OF = _token(rf"(?:{_CHANCE}|pr|p|x)(?:_|(?= ?[({{\[]))", "(?:the )?probability of")
_BETWEEN_TERMS = re.compile(rf"(?:[,;\s]|\.(?!\S))*+{_AND}?(?:(?<![^\n])[-*•] +)?", re.IGNORECASE)
_WORDS = "|".join([_VERB, _OFTEN, _WITH, _IS, _ABOUT, _AMOUNT, _ON, _AND, _CHANCE_OF])


def tidied(text: str) -> str:
    """Return the text without LaTeX, quotation marks, or other ways to write the same number."""
    # NFKC alone would make the digits of ½ or ² run into their neighbours.
    text = unicodedata.normalize("NFKC", re.sub("[¼-¾⅐-⅞²³¹⁰-⁹]", r" \g<0> ", text))
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    return text


def _weight(group: str) -> str:
    """Return a pattern for a weight, such as 'with probability 2/7' or '(2/7)'."""
    return (
        rf"(?P<{group}_bracket>\( *)?{_WITH}?{_IS}?{_ABOUT}?(?P<{group}>{_AMOUNT}){_GAP}{_OFTEN}?"
        rf"(?({group}_bracket)\){_GAP})"
    )


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())


def _either(spellings: Sequence[str]) -> str:
    """Return a pattern for any of these as a whole word. The longest that fits is taken."""
    longest_first = sorted(spellings, key=len, reverse=True)
    forms = (r"\s+".join(map(re.escape, text.split())) for text in longest_first)
    ends = rf"{_NO_LETTER}(?:(?<!\d)|{_NO_DIGIT})"
    return rf"(?<![^\W\d_])(?:{'|'.join(forms) or '(?!)'}){ends}"


class _Text:
    """A text, with the patterns for the names that it holds."""

    def __init__(self, known: Sequence[str], text: str) -> None:
        # The app puts word joiners into text that it shows, and they are copied with it.
        text = text.replace("\u2060", "")
        self._known, folded = known, _folded(text)
        spellings = {name: name for name in known if not ODD_NAME.search(name)}
        spellings |= {json.dumps(name, ensure_ascii=False): name for name in known}
        self._names = {s: name for s, name in spellings.items() if _folded(s) in folded}
        initials = {name[0].upper(): name for name in known if name[0].isalpha()}
        if len(initials) == len(known) and not mentions(list(self._names), text):
            self._names = initials
        self._name = _either(list(self._names))
        pieces = re.split(f"({self._name})", text, flags=re.IGNORECASE)
        pieces[::2] = map(tidied, pieces[::2])
        self.text = "".join(pieces).strip()

    def _set(self, joint: str = _AND) -> str:
        """Return a pattern for a set. Within brackets, commas join its names too."""
        name = f"{self._name}{_GAP}"
        return (
            rf"(?:\{{\s*\}}|(?P<open>(?:\{{|(?!{name})[(\[])(?: *[({{])??\s*)?"
            rf"(?P<names>{name}(?:(?(open)(?:, *{_AND}?|{_AND})|{joint}(?!{name}on )){name})*)"
            rf"(?(open),?\s*[)}}\]](?: *[)}}])?)"
            rf"|∅|\(\)(?=:)|(?:nothing|none|(?:the )?empty set|empty|\\emptyset){_NO_LETTER}){_GAP}"
        )

    def _names_in(self, match: re.Match[str]) -> list[str]:
        each = re.compile(rf"({self._name}){_GAP}(?:[,;]\s*{_AND}?|{_AND}|\Z)", re.IGNORECASE)
        names = []
        for typed in each.findall(match["names"] or ""):
            if typed in self._names:
                names.append(self._names[typed])
            elif typed not in _EMPTY_SET:
                alike = {name for s, name in self._names.items() if _folded(s) == _folded(typed)}
                if len(alike) != 1:
                    raise SbagError(
                        f"{quote(typed)} could be {some(sorted(alike))}. Mind its case."
                    )
                names.append(alike.pop())
        return names

    def one_set(self, text: str, joint: str = _AND) -> list[str] | None:
        verb = f"(?:(?!{self._name}){_VERB})"
        match = re.fullmatch(rf"{verb}*?{self._set(joint)}{verb}?\.?", text, re.IGNORECASE)
        return self._names_in(match) if match else None

    def terms(self, text: str) -> list[tuple[list[str], str]] | None:
        """Return each set with its weight, or None unless that is all that the text holds."""
        if (names := self.one_set(text)) is not None:
            return [(names, "1")]
        before = rf"{_weight('first')}(?:\({NUMBER}\) *)?(?:{_ON}|{_IS}|,? *{_VERB}+)?"
        # In '1/2 on 3', the weight comes first even if a row is called 1/2.
        after = rf"(?:(?!on){_ON}|, *(?={_WITH}))?{_weight('last')}"
        term = re.compile(
            rf"(?!(?-i:p) ?=){_VERB}*?(?:{before}|{_CHANCE_OF})??{self._set()}"
            rf"(?(first)|{after})(?![)}}\]%/])",
            re.IGNORECASE,
        )
        terms, place, is_open_ended = [], 0, False
        while (between := _BETWEEN_TERMS.match(text, place)) and between.end() < len(text):
            match = term.match(text, between.end())
            # In '1/2 Radio + Paper 1/2 Web', Paper could belong to either side.
            if not match or (is_open_ended and not between[0]):
                return None
            names, place = self._names_in(match), match.end()
            is_open_ended = bool(match["first"] and not match["open"]) and len(names) > 1
            terms.append((names, match["first"] or match["last"]))
        return terms

    def weights_alone(self, text: str) -> list[tuple[list[str], str]] | None:
        """Return the terms of '(0,25; 0; 0,75)', or of '(Radio, Web) = (1/4, 3/4)'."""
        left, _, right = text.rpartition("=")
        names = self.one_set(left.strip()) if left else self._known
        numbers = right.strip(" .").strip("()[]").strip()
        for separator in (";", r",\s", ",", r"\s+"):
            cells = [cell.strip() for cell in re.split(separator, numbers)]
            are_numbers = all(re.fullmatch(NUMBER, cell) for cell in cells)
            if are_numbers and names and len(cells) == len(names) > 1:
                return [([name], cell) for name, cell in zip(names, cells, strict=True)]
        return None

    def fault(self, otherwise: str) -> SbagError:
        """Return an error that names the first word or sign that has no place, if there is one."""
        placed = rf"{self._name}|(?<![^\W\d_])(?:{_WORDS}|{NOTHING})|{_IS}|{_AND}|[(){{}}\[\],;.\n]"
        pieces = re.finditer(rf"{placed}|(\w+(?: (?!{placed})\w+)*|\S)", self.text, re.IGNORECASE)
        stray = next((piece[1] for piece in pieces if piece[1]), "")
        if not stray:
            return SbagError(otherwise)
        if not stray[0].isalnum():
            return SbagError(f"The sign {quote(stray)} has no meaning here.")
        hint = suggest(stray, self._known) if len(stray) > 2 else ""
        return SbagError(f"{quote(stray)} is not a number, nor one of {some(self._known)}.{hint}")


def mentions(known: Sequence[str], text: str) -> bool:
    """Return whether one of the names stands in the text, in any case."""
    return bool(re.search(_either(list(filter(str.strip, known))), text, re.IGNORECASE))


def read_one_set(known: Sequence[str], text: str) -> list[str]:
    """Return the names in a text such as 'a+b' or 'Left; Right', in its order."""
    own = _Text(known, text)
    names = own.one_set(own.text, rf"(?:[,;]\s*|{_AND})") if own.text else []
    if names is None:
        raise own.fault("Give only the names, as in 'a+b'.")
    return names


def split_terms(known: Sequence[str], text: str) -> list[Term]:
    """Return each set of a typed strategy with its weight. The weights need not sum to 1.

    >>> split_terms(["Radio", "Web"], "radio with probability 0,25, otherwise Web")
    [(['Radio'], '0.25'), (['Web'], Fraction(3, 4))]
    """
    own = _Text(known, text)
    body = _OPENING.sub("", own.text)
    unwrapped = body[1:-1] if body[:1] + body[-1:] in ("()", "{}", "[]", '""') else body
    readings = (own.terms(version) for version in dict.fromkeys([own.text, body, unwrapped]))
    terms = next((terms for terms in readings if terms is not None), None)
    if terms is None and (terms := own.weights_alone(body)) is None:
        raise own.fault("Give each choice one weight, as in 'a: 1/3, b+c: 2/3'.")

    terms = [(names, weight.replace(",", ".")) for names, weight in terms]
    stated = [weight for _, weight in terms if not weight[-1].isalpha()]
    if len(terms) - len(stated) > min(len(stated), 1):
        raise SbagError("Only one choice can get the rest, and only beside a number.")
    numbers = [parse_number(weight.lstrip("≈"), "A weight") for weight in stated]
    are_bare = all(re.fullmatch(r"[\d.]+", weight) for _, weight in terms)
    if are_bare and 98 <= sum(numbers) <= 102 and max(numbers) > 1:
        return [(names, f"{weight}%") for names, weight in terms]
    rest = 1 - sum(numbers, Fraction(0))
    return [(names, rest if weight[-1].isalpha() else weight) for names, weight in terms]
