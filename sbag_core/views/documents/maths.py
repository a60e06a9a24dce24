"""A line of mathematics, written once and typeset as MathML, as LaTeX or as plain text.

The notation is small. It has numbers, brackets, `+ - * = <= >= < > ,` and `sum`. A single letter is
a variable, a longer word stands upright, and `_` gives either a subscript. Each `{}` takes an
argument: a number, or words of the user's, such as the name of a set.

>>> line = parse("sum_v size_v * (1 - {})", Token("number", "1/3"))
>>> plain(line)
'sum_v size_v * (1 - 1/3)'
>>> to_latex(line)
'$\\\\sum_{v} \\\\mathrm{size}_{v} \\\\times ( 1 - \\\\frac{1}{3} )$'
"""

import html
import itertools
import re
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

from sbag_core.files.escape import latex

Edge: TypeAlias = tuple[int, int]
"""A medium and a customer, by their places in the market's lists."""


class Token(NamedTuple):
    kind: Literal["number", "name", "sign", "words"]
    text: str
    below: str = ""
    """The subscript."""
    edges: tuple[Edge, ...] = ()
    """The edges that a number comes from."""


Maths: TypeAlias = tuple[Token, ...]

_PIECE = re.compile(
    r"\s*(?:(?P<slot>\{\})|(?P<number>\d+(?:\.\d+)?)|(?P<name>[A-Za-z]+'?)(?:_(?P<below>\w+))?"
    r"|(?P<sign><=|>=|[-+*=≈<>(),]))"
)
_NUMBER = re.compile(r"(?P<minus>-?)(?P<top>[\d.]+)(?:/(?P<bottom>\d+)|e(?P<power>[+-]\d+))?")
_RELATIONS = ("=", "≈", "<=", ">=", "<", ">")
_MOST_UNBROKEN = 14
_MATHML_SIGNS = {"-": "−", "*": "×", "<=": "≤", ">=": "≥", "<": "&lt;", ">": "&gt;"}
_LATEX_SIGNS = {"*": r"\times", "<=": r"\le", ">=": r"\ge", "≈": r"\approx", "sum": r"\sum"}

STYLE = """
.maths math { font-family: "STIX Two Math", "Cambria Math", "Latin Modern Math", math, serif;
  font-size: 1.08em; margin-block: 0.12em; }
.maths > span { display: inline-block; }
.maths mi.variable { font-style: italic; }
.maths mfrac { font-size: 1.2em; }
.maths [data-edges]:hover { background: rgb(139 144 153 / 30%); border-radius: 0.2em; }
"""
"""The CSS that `to_mathml` needs."""


def parse(notation: str, *arguments: Token | str) -> Maths:
    """Return a formula's tokens. `arguments` fill its {} in order, and a string stays words."""
    waiting, tokens, place = list(arguments), list[Token](), 0
    while place < len(notation.rstrip()):
        piece = _PIECE.match(notation, place)
        if not piece:
            raise ValueError(f"Not mathematics: {notation[place:]!r}")
        place = piece.end()
        if piece["slot"]:
            tokens += _argument(waiting.pop(0), tokens)
        elif piece["number"]:
            tokens.append(Token("number", piece["number"]))
        elif piece["name"] == "sum":
            tokens.append(Token("sign", "sum", piece["below"] or ""))
        elif piece["name"]:
            tokens.append(Token("name", piece["name"], piece["below"] or ""))
        else:
            tokens.append(Token("sign", piece["sign"]))
    return tuple(tokens)


def _argument(given: Token | str, before: list[Token]) -> list[Token]:
    if isinstance(given, str):
        return [Token("words", given)]
    if given.text.startswith("-") and before and _is_sign(before[-1], "+", "-", "*"):
        return [Token("sign", "("), given, Token("sign", ")")]
    return [given]


def _is_sign(token: Token, *signs: str) -> bool:
    return token.kind == "sign" and token.text in signs


def _split(line: Maths, *signs: str) -> list[Maths]:
    """Cut before each of `signs` that stands outside all brackets."""
    parts: list[list[Token]] = [[]]
    depth = 0
    for token in line:
        if depth == 0 and parts[-1] and _is_sign(token, *signs):
            parts.append([])
        if _is_sign(token, "("):
            depth += 1
        elif _is_sign(token, ")"):
            depth -= 1
        parts[-1].append(token)
    return [tuple(part) for part in parts]


def without_zeros(line: Maths) -> Maths:
    """Leave out each term that is 0, or has a factor of 0.

    >>> plain(without_zeros(parse("0 + 1 * (12 - 16) + 0.5 * 0")))
    '1 * (12 - 16)'
    """

    def is_zero(term: Maths) -> bool:
        factors = _split(term, "*")
        return any(factor[-1].kind == "number" and factor[-1].text == "0" for factor in factors)

    terms = [term for term in _split(line, "+", "-") if term and not is_zero(term)]
    kept = tuple(itertools.chain.from_iterable(terms))
    if kept and _is_sign(kept[0], "+"):
        return kept[1:]
    return kept or (Token("number", "0"),)


def plain(line: Maths) -> str:
    """Return the formula as plain text, for a terminal or a screen reader."""
    text = " ".join(f"{token.text}_{token.below}" if token.below else token.text for token in line)
    return text.replace("( ", "(").replace(" )", ")").replace(" ,", ",")


def _number_parts(text: str) -> re.Match[str]:
    parts = _NUMBER.fullmatch(text)
    if not parts:
        raise ValueError(f"Not a number: {text!r}")
    return parts


def _mathml_number(token: Token) -> str:
    parts = _number_parts(token.text)
    body = f"<mn>{parts['top']}</mn>"
    if parts["bottom"]:
        body = f"<mfrac>{body}<mn>{parts['bottom']}</mn></mfrac>"
    if parts["power"]:
        power = str(int(parts["power"])).replace("-", "−")
        body += f"<mo>×</mo><msup><mn>10</mn><mn>{power}</mn></msup>"
    if parts["minus"]:
        body = f'<mo form="prefix">−</mo>{body}'
    if token.edges:
        edges = " ".join(f"{medium}:{customer}" for medium, customer in token.edges)
        return f'<mrow data-edges="{edges}">{body}</mrow>'
    return f"<mrow>{body}</mrow>"


def _mathml_name(name: str) -> str:
    if name.isdigit():
        return f"<mn>{name}</mn>"
    if len(name.rstrip("'")) == 1:
        # Slanted by CSS: the browser's own way needs letters that not every font has.
        primed = name.replace("'", "&#8242;")
        return f'<mi mathvariant="normal" class="variable">{primed}</mi>'
    return f"<mi>{name}</mi>"


def _mathml_token(token: Token) -> str:
    if token.kind == "number":
        return _mathml_number(token)
    if token.kind == "words":
        return f"<mtext>{html.escape(token.text)}</mtext>"
    if token.kind == "name":
        body = _mathml_name(token.text)
    elif token.text in "()":
        body = f'<mo stretchy="false">{token.text}</mo>'
    elif token.text == "sum":
        body = "<mo>∑</mo>"
    else:
        body = f'<mo form="infix">{_MATHML_SIGNS.get(token.text, token.text)}</mo>'
    return f"<msub>{body}{_mathml_name(token.below)}</msub>" if token.below else body


def to_mathml(line: Maths) -> str:
    """Return MathML, with a <math> for each term, since a line breaks only between them.

    The terms between two relations are held together, so that a line breaks at a relation first.
    """

    def side(tokens: Maths) -> str:
        pieces: list[Maths] = []
        for term in _split(tokens, "+", "-"):
            # A product of many factors would run off the page.
            pieces += _split(term, "*") if len(term) > _MOST_UNBROKEN else [term]
        typeset = (f"<math>{''.join(map(_mathml_token, piece))}</math>" for piece in pieces)
        return f"<span>{'<wbr>'.join(typeset)}</span>"

    return f'<span class="maths">{"".join(map(side, _split(line, *_RELATIONS)))}</span>'


def _latex_name(name: str) -> str:
    return name if name.isdigit() or len(name.rstrip("'")) == 1 else rf"\mathrm{{{name}}}"


def _latex_token(token: Token) -> str:
    if token.kind == "number":
        parts = _number_parts(token.text)
        body = parts["top"]
        if parts["bottom"]:
            body = rf"\frac{{{body}}}{{{parts['bottom']}}}"
        if parts["power"]:
            body += rf" \times 10^{{{int(parts['power'])}}}"
        return parts["minus"] + body
    if token.kind == "name":
        body = _latex_name(token.text)
    else:
        body = _LATEX_SIGNS.get(token.text, token.text)
    return f"{body}_{{{_latex_name(token.below)}}}" if token.below else body


def to_latex(line: Maths, escape: Callable[[str], str] = latex) -> str:
    """Between dollar signs, as Markdown takes it too. A user's words stay outside them."""
    pieces = []
    for is_words, run in itertools.groupby(line, lambda token: token.kind == "words"):
        if is_words:
            pieces += [escape(token.text) for token in run]
        else:
            pieces.append(f"${' '.join(map(_latex_token, run))}$")
    return " ".join(pieces)
