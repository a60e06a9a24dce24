"""A strategy as a student may type it: '2/7 radio + 5/7 web', 'P(Web) = 71%, Radio otherwise'.

The text is cut into tokens, and each kind of token has a letter. An answer is read only if every
character belongs to a token, and the letters fit the grammar in exactly one way.
"""

import html
import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple, TypeAlias

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_number
from sbag_core.model.basics.wording import quote, suggest
from sbag_core.model.strategy import Names, label

_LONGEST, _MOST_TOKENS = 1000, 150
_BREAK = re.compile(r"</?(p|div|br|li|ul|ol|pre|h\d)(\s[^<>]*)?/?>", re.IGNORECASE)
# What is struck out, raised or lowered keeps its tags, and so cannot be read.
_STYLE = re.compile(r"</?(span|b|i|u|em|strong|code|font)(?![^<>]*line-through)(\s[^<>]*)?>")
_REWRITES = (
    (r"\\(?:text|mathrm|textrm)\{([^{}]*)\}", r" \1 "),
    (r"\\[dt]?frac\s*\{(\d+)\}\s*\{(\d+)\}|Fraction\((\d+),\s*(\d+)\)", r" \1\3/\2\4 "),
    (r"\\([{}%])", r"\1"),
    ("[\u2044\u2215÷]", "/"),
    ("−", "-"),
    (r"(?m)^\s*[-*•] ", ""),
)
_OPENING = re.compile(
    r"\s*(\(?c\)[:.]?\s*)?"
    r"((my |the )?(leader.s |optimal |equilibrium )*(answer|strategy|mix)( is\b:?|\s*[:=])"
    r"|[xs]\*?\s*=(?=\s*[(\[{]))?",
    re.IGNORECASE,
)
_DECIMAL = r"(?:\d+(?:\.\d+)?|\.\d+)(?:e-\d+)?"
_NUMBER = (
    rf"(?:0,\d+(?![\d/]|\.\d)|\d+,\d+(?=\s*%)|{_DECIMAL}(?:\s*/\s*{_DECIMAL})?)"
    r"(?:\.\.\.)?(?:\s*(?:%|per ?cent\b))?"
)
_CHANCE = r"(?:probability|prob\.?|chance|weight)"
_END = r"(?![^\W\d_])"
# Each kind of token, under its letter. M is a medium, and brackets stand for themselves.
_TOKENS = {
    " ": rf"[^\S\n]+|[$\"'“”\u2018’]|\\(?:left|right|quad){_END}|\\[,; ()\[\]]",
    "N": rf"(?:(?<![\w)}}])-)?{_NUMBER}|(?:the )?(?:rest|remainder|otherwise|else){_END}",
    "Z": rf"\{{\s*\}}|(?<!\w)\(\)(?=:)|∅"
    rf"|(?:nothing|none|(?:the )?empty set|empty|\\emptyset){_END}",
    "P": rf"(?:{_CHANCE}|pr|p|x)(?:_|(?=\s*[({{\[]\s*[^\d\s.]))|(?:the )?probability of{_END}"
    r"(?!\s*[\d.])",
    "W": rf"(?:with|at)(?: an?{_END})?(?: (?:{_CHANCE}|p){_END}(?: of{_END})?)?{_END}"
    rf"|w\.?p{_END}\.?|(?-i:p)(?=\s*[=≈])",
    "T": rf"of the time{_END}",
    "C": rf"{_CHANCE}{_END}",
    "V": r"(?:(?:the )?leader |i |we )?(?:should )?"
    rf"(?:(?:buy|play|choose|pick|use)s?|commits? to|mix(?:es)?|always|only){_END}",
    "O": rf"[*·×]|(?:on|to|for|of|x|\\cdot|\\times){_END}",
    "~": rf"[≈~]|(?:about|around|approximately|approx\.?|\\approx){_END}",
    ":": rf"->|[:=→–—-]|is{_END}",
    "+": rf"[+&]|(?:and|plus){_END}",
    ",": r"[,;\n]|\.(?!\S)",
}

# The grammar, over those letters. An answer is one set, or terms that each weigh one set.
_LIST = r"M(?:(?:,\+|[+,])M)*,?"
_BRACKETED = rf"(?:\({_LIST}\)|\{{{_LIST}\}}|\[{_LIST}\])"
_SET = rf"(?:Z|M(?:\+M)*|{_BRACKETED})"
_WEIGHT = r"[WC]?:?~?N[TC]?"
_ONE_SET = re.compile(rf"V*{_SET}V?")
_TERM = re.compile(
    rf"V*{_SET}(?:(?:O|,(?=W))?{_WEIGHT}|\({_WEIGHT}\))"  # Radio with probability 2/7
    rf"|V*(?:[WC]?:?~?N[TC]?|\(N\))(?:[O:]|,?V+)?{_SET}"  # 2/7 on Radio
    rf"|P(?:{_SET}|\((?:Z|{_BRACKETED})\)){_WEIGHT}"  # P(Radio) = 2/7
)
_BETWEEN_TERMS = re.compile(r",?\+?")
_TWO_LISTS = re.compile(r"\(M(?:,M)+\)[:~]\(N(?:,N)+\)")
_REST = re.compile(r"[a-z ]+", re.IGNORECASE)


class Piece(NamedTuple):
    letter: str
    text: str


class Written(NamedTuple):
    weights: dict[Names, Fraction]
    """They need not sum to 1, and the sets may break the budget."""
    leeway: dict[Names, Fraction]
    """How far rounding may have moved each."""


Terms: TypeAlias = list[tuple[list[str], str]]
"""Each set's media, with its weight as it was typed."""


def plain_answer(cell: str) -> str:
    """A cell without an editor's HTML. Empty if it holds no answer, as a lone dash does."""
    text = _STYLE.sub("", _BREAK.sub("\n", cell))
    text = re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), text)
    text = "\n".join(filter(None, (" ".join(line.split()) for line in text.splitlines())))
    return "" if text in ("-", "–", "—") else text


def _normal(text: str) -> str:
    # NFKC alone would make the digits of ½ or ² run into their neighbours.
    return unicodedata.normalize("NFKC", re.sub("[¼-¾⅐-⅞²³¹⁰-⁹]", r" \g<0> ", text))


@lru_cache(maxsize=32)
def _name_pattern(media: Names) -> re.Pattern[str]:
    """Finds a medium's name, in any case. The group that matched is named after its place."""
    forms = []
    for place, name in sorted(enumerate(media), key=lambda entry: -len(entry[1])):
        words = r"\s+".join(map(re.escape, _normal(name).split()))
        forms.append(rf"(?P<m{place}>{words}{'(?![0-9])' if name[-1].isdigit() else ''})")
    return re.compile(rf"(?<![^\W\d_])(?:{'|'.join(forms)}){_END}", re.IGNORECASE)


def names_a_medium(media: Names, text: str) -> bool:
    return bool(_name_pattern(media).search(_normal(text)))


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    return {letter: re.compile(pattern, re.IGNORECASE) for letter, pattern in _TOKENS.items()}


def _next_token(media: Names, initials: dict[str, str], text: str, place: int) -> tuple[Piece, int]:
    if name := _name_pattern(media).match(text, place):
        return Piece("M", media[int(str(name.lastgroup)[1:])]), name.end()
    for letter, pattern in _patterns().items():
        if match := pattern.match(text, place):
            return Piece(letter, match[0]), match.end()
    word = re.findall(r"[^\W\d_]+|.", text[place:], re.DOTALL)[0]
    if word in "(){}[]":
        return Piece(word, word), place + 1
    if word.casefold() in initials:
        return Piece("M", initials[word.casefold()]), place + 1
    if not word.isalpha():
        raise SbagError(f"The sign {quote(word)} has no meaning in a strategy.")
    hint = suggest(word, media) if len(word) > 2 else ""
    raise SbagError(f"{quote(word)} is not one of the media {label(media)}.{hint}")


def _tokens(media: Names, text: str) -> list[Piece]:
    initials = {name[0].casefold(): name for name in media}
    if len(initials) < len(media) or names_a_medium(media, text):
        initials = {}
    tokens: list[Piece] = []
    place = 0
    while place < len(text):
        token, place = _next_token(media, initials, text, place)
        # A line may end in a comma, or in a sign that the next line completes.
        is_spare = token.letter == "," and (not tokens or tokens[-1].letter in ",({[")
        is_spare |= token.text == "\n" and bool(tokens) and tokens[-1].letter in "+:"
        if token.letter != " " and not is_spare:
            tokens.append(token)
    return tokens[:-1] if tokens and tokens[-1].letter == "," else tokens


def _texts(tokens: Sequence[Piece], letter: str) -> list[str]:
    return [token.text for token in tokens if token.letter == letter]


def _readings(tokens: Sequence[Piece]) -> list[Terms]:
    """The ways to cut the tokens into terms: none, one, or two if there are several."""
    letters = "".join(token.letter for token in tokens)
    if _ONE_SET.fullmatch(letters):
        return [[(_texts(tokens, "M"), "1")]]
    if _TWO_LISTS.fullmatch(letters) and letters.count("M") == letters.count("N"):
        pairs = zip(_texts(tokens, "M"), _texts(tokens, "N"), strict=True)
        return [[([name], weight) for name, weight in pairs]]

    @cache
    def from_place(start: int) -> list[Terms]:
        found: list[Terms] = []
        for end in range(start + 2, len(letters) + 1):
            if not _TERM.fullmatch(letters, start, end):
                continue
            # In '1/2 Radio + Paper 1/2 Web', Paper could belong to either side.
            if re.fullmatch(r"\+M[^,+]", letters[end - 2 : end + 1]):
                continue
            term = _texts(tokens[start:end], "M"), _texts(tokens[start:end], "N")[0]
            between = _BETWEEN_TERMS.match(letters, end)
            rests = [[]] if end == len(letters) else from_place(between.end() if between else end)
            found += [[term, *rest] for rest in rests if [term, *rest] not in found]
        return found[:2]

    is_wrapped = letters[:1] + letters[-1:] in ("()", "{}", "[]")
    return from_place(0) or (_readings(tokens[1:-1]) if is_wrapped else [])


def _weights_alone(media: Names, text: str) -> Terms | None:
    """One number for each medium, as in (0,1,0) or (0,25; 0; 0,75)."""
    inside = re.fullmatch(r"[\s$]*[(\[]?([\d\s.,;/%]+?)[)\]]?[\s$.]*", text)
    for separator in (";", r",\s", ",", r"\s+"):
        cells = [cell.strip() for cell in re.split(separator, inside[1].strip())] if inside else []
        if len(cells) == len(media) > 1 and all(re.fullmatch(_NUMBER, cell) for cell in cells):
            return [([name], cell) for name, cell in zip(media, cells, strict=True)]
    return None


def _terms(media: Names, budget: int, text: str) -> Terms:
    text = _normal(text)
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    opening = _OPENING.match(text)
    if opening and not names_a_medium(media, opening[0]):
        text = text[opening.end() :]
    if budget == 1 and (terms := _weights_alone(media, text)):
        return terms
    tokens = _tokens(media, text)
    if len(tokens) > _MOST_TOKENS:
        raise SbagError(f"It has more than {_MOST_TOKENS} words and signs.")
    if not _texts(tokens, "M") and not _texts(tokens, "Z"):
        raise SbagError("It names no medium.")
    readings = _readings(tokens)
    if len(readings) > 1:
        raise SbagError("It can be read in two ways. Put commas between its sets.")
    if not readings:
        raise SbagError("It does not give each set one probability, as in 'A+B: 1/4, C: 3/4'.")
    return readings[0]


def _number(text: str, is_percent: bool) -> tuple[Fraction, Fraction]:
    """A weight, and how far it may have been rounded, which its own decimal places say."""
    digits = re.sub(r"\.\.\.|\s*(%|per ?cent)", "", text, flags=re.IGNORECASE).replace(",", ".")
    is_percent |= bool(re.search("%|cent", text, re.IGNORECASE))
    value = parse_number(digits, "A probability") / (100 if is_percent else 1)
    if not 0 <= value <= 1:
        raise SbagError(f"{quote(text)} is not a probability between 0 and 1.")
    places = len(digits.partition(".")[2]) + (2 if is_percent else 0)
    if not places or re.search("[/e]", digits, re.IGNORECASE):
        return value, Fraction(0)
    # Two places or more may be cut off, or rounded to the safe side: by just under a unit in the
    # last place. One place is too coarse for that.
    return value, Fraction(1, 20) if places == 1 else Fraction(999, 1000) / 10**places


def read_written(media: Names, budget: int, text: str) -> Written:
    """The strategy that the text states. Raises SbagError, with the cause, unless that is clear."""
    if len(text) > _LONGEST:
        raise SbagError(f"It is longer than {_LONGEST:,} characters.")
    terms = _terms(media, budget, text)
    stated = [weight for _, weight in terms if not _REST.fullmatch(weight)]
    if len(stated) < max(len(terms) - 1, 1):
        raise SbagError("Only one set can get the rest, and only beside a number.")
    bare = [Fraction(weight) for weight in stated if re.fullmatch(r"\d+(\.\d+)?", weight)]
    are_percentages = len(bare) == len(terms) and 98 <= sum(bare) <= 102
    numbers = {weight: _number(weight, are_percentages) for weight in stated}
    total, slack = (sum((numbers[w][part] for w in stated), Fraction(0)) for part in (0, 1))
    written, seen = Written({}, {}), set[Names]()
    for names, weight in terms:
        chosen = tuple(name for name in media if name in names)
        if len(chosen) < len(names) or chosen in seen:
            raise SbagError(f"It names {label(dict.fromkeys(names))} twice.")
        seen.add(chosen)
        value, leeway = numbers.get(weight, (1 - total, slack))
        if value > 0:
            written.weights[chosen], written.leeway[chosen] = value, leeway
    if not written.weights:
        raise SbagError("It gives no set a probability above 0.")
    return written
