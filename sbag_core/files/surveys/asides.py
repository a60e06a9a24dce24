"""Questions that have the shape of 'select all that apply', but are not about media.

Nearly every form has one. If it is the only one of that shape, it must not become the market.
"""

import re
from collections.abc import Sequence

from sbag_core.files.detection.profile import Profile
from sbag_core.files.surveys.questions import Question

_CONSENT = re.compile(
    r"\bconsent\b|\bI(?: hereby)? (?:agree|confirm|understand|accept)\b"
    r"|\bI(?: a|.)m (?:over|at least|aged) \d",
    re.IGNORECASE,
)
_REMARKS = re.compile(
    r"\b(?:any|other|further|additional|your) (?:comments?|feedback|suggestions?)\b"
    r"|\banything else\b",
    re.IGNORECASE,
)
_HOME = re.compile(
    r"\b(?:where|city|town|country|state)\b[^?]{0,20}\byou (?:currently )?"
    r"(?:live|based|located|born|from)\b",
    re.IGNORECASE,
)
_ENOUGH_RESPONDENTS = 5
"""Fewer can all give the same answer by chance."""


def sign_of_an_aside(question: Question, columns: Sequence[Profile]) -> str | None:
    """Why the question is hardly the one about media, if there is a reason."""
    own = [columns[c] for c in question.options]
    if question.kind == "cell":
        options = list(own[0].answers)
        if _REMARKS.search(question.title):
            return "it asks for comments"
        if _HOME.search(question.title):
            return "it asks where people live"
    else:
        options = list(question.options.values())
    statements = sum(bool(_CONSENT.search(option)) for option in options)
    if _CONSENT.search(question.title) or statements > len(options) / 2:
        return "it asks for consent"
    if len(own[0].cells) >= _ENOUGH_RESPONDENTS and all(len(set(c.cells)) == 1 for c in own):
        return "everyone gave the same answer"
    return None
