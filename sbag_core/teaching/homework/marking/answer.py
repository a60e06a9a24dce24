"""Marks one student's answers by what they are worth, so that every optimum counts."""

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Number, decimal, parse_number, plain_weight
from sbag_core.model.basics.wording import quote
from sbag_core.model.grammar import NUMBER, read_one_set, split_terms, tidied
from sbag_core.model.notation import WrongSum, write_mix
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import Names, label
from sbag_core.solvers.rational.simplex import maximise
from sbag_core.solvers.runner import evaluate
from sbag_core.teaching.homework.exercises.exercise import Ask, Exercise
from sbag_core.teaching.homework.lists.answers import LONGEST_ANSWER, plain_answer
from sbag_core.teaching.homework.sheets.kinds import paper_of
from sbag_core.teaching.homework.sheets.sheet import out_of_the_box

MARKS = ("right", "rounded", "wrong", "unreadable", "missing")
_EXACT = Fraction(1, 10**9)
"""A calculator's full display counts as exact."""
_VALUE = re.compile(
    rf"(?:\([a-h]\) *)?(?:(?:the )?(?:leader.s |nash )?(?:value|payoff|answer|f|v)\b"
    rf" *(?:is|[:=])?)? *[=≈~]? *([-+–]? *{NUMBER})(?: *[=≈(] *([-–]? *{NUMBER})\)?)? *\.?",
    re.IGNORECASE,
)
Weights: TypeAlias = dict[Names, Fraction]


class Mark(NamedTuple):
    mark: str
    """One of MARKS."""
    value: Fraction | None = None
    """What the strategy, as it was written, leaves the leader."""
    reason: str = ""
    mistake: str = ""
    """The kind of mistake in a wrong strategy, in words that are the same for every student."""
    share: Fraction | None = None
    """Of the points. None if the teacher has to decide."""
    parts: Mapping[str, "Mark"] = {}

    @property
    def earns(self) -> bool:
        return self.mark in MARKS[:2]

    def points(self, most: Fraction) -> Fraction | None:
        """Return the points out of `most`. A part of them has two decimals, as in gradebooks."""
        if self.share is None:
            return None
        return most if self.share == 1 else round(most * self.share, 2)


def _amount(number: Number) -> str:
    value = Fraction(number)
    if 10**6 % value.denominator == 0:
        return plain_weight(value)
    return f"{value} ({decimal(value)})" if value.denominator < 100 else decimal(value, 9)


def _number(text: str) -> tuple[Fraction, Fraction]:
    """Return a number, and how far it may have been rounded, which its own decimal places say."""
    text = re.sub(r"[≈\s]", "", text).replace("–", "-").replace(",", ".")
    value = parse_number(text, "The answer")
    places = 0 if "/" in text else 2 * ("%" in text) - int(Decimal(text.strip("%")).as_tuple()[2])
    if places <= 1:
        return value, Fraction(1, 20) if places == 1 else Fraction(0)
    # Two places or more may be cut off, or rounded to the safe side: by just under a unit in the
    # last place. One place is too coarse for that.
    return value, max(Fraction(999, 1000) / 10**places, _EXACT)


def read_weights(options: Names, text: str) -> tuple[Weights, Weights]:
    """Return each set's weight, unless it is 0, and how far rounding may have moved it."""
    terms = split_terms(options, text)
    stated = {weight: _number(weight) for _, weight in terms if isinstance(weight, str)}
    drift = sum((stated[w][1] for _, w in terms if isinstance(w, str)), Fraction(0))
    numbers = {}
    for names, weight in terms:
        chosen = tuple(name for name in options if name in names)
        if len(chosen) < len(names) or chosen in numbers:
            raise SbagError(f"It names {label(dict.fromkeys(names))} twice.")
        numbers[chosen] = stated[weight] if isinstance(weight, str) else (weight, drift)
        if not 0 <= numbers[chosen][0] <= 1:
            raise SbagError(f"{quote(str(weight))} is not a probability between 0 and 1.")
    if not (used := {chosen: pair for chosen, pair in numbers.items() if pair[0]}):
        raise SbagError("It gives nothing a probability above 0.")
    return {s: pair[0] for s, pair in used.items()}, {s: pair[1] for s, pair in used.items()}


def _optimum_near(exercise: Exercise, weights: Weights, leeways: Weights) -> Solution | None:
    """Return an optimum whose typed numbers are within those leeways of these, if there is one."""
    game, table, optimum = exercise.game, exercise.table, exercise.proof.optimum
    # What is typed for each pure strategy: 1 for itself, or for each target that it covers.
    typed: dict[Any, dict[Any, Number]] = {
        choice: game.named(game.read_mix({game.names(choice): 1})[0]) for choice in table.choices
    }
    keys = list(dict.fromkeys(key for own in typed.values() for key in own))
    holds = np.array([[own.get(key, 0) for own in typed.values()] for key in keys], dtype=object)
    used = holds[:, [table.choices.index(game.read_choice(names)) for names in weights]]
    middle, room = ((used @ list(own.values()))[:, None] for own in (weights, leeways))
    # As a mix sums to 1, a constant is the same as that constant on every choice.
    is_near = np.vstack([holds - (middle - room), (middle + room) - holds])
    for reply, case in enumerate(exercise.proof.cases):
        if case.value == optimum:
            leads = table.follower[reply] - table.follower
            best = maximise(table.leader[reply][None], np.vstack([leads, is_near]))
            if best and best.value == optimum:
                return exercise.play(table.mix_of(best.weights))
    return None


def _mistake(exercise: Exercise, played: Solution, weights: Weights) -> str:
    if len(played.strategy) == 1:
        is_best = played.leader_value == exercise.best_pure[0]
        return "the best pure strategy" if is_best else "a pure strategy, and not the best one"
    optimal = _optimum_near(exercise, weights, dict.fromkeys(weights, Fraction(1)))
    choices, own = paper_of(exercise.game).choices, played.typed
    if optimal is None:
        return f"a mix of the wrong {choices}"
    if len(optimal.typed) < len(own):
        return f"too many {choices} in the mix"
    if len(own) == 2 and sorted(own.values()) == sorted(optimal.typed.values()):
        return f"the right {choices}, with their weights swapped"
    side = "short" if played.played == optimal.played else "on the wrong side"
    return f"the right {choices}, but {side} of the tie"


def _outcome(played: Solution) -> str:
    reply, value = played.reply_words(), _amount(played.leader_value)
    return f"follower answers with {reply}, which leaves the leader {value}"


def _strategy(exercise: Exercise, text: str, tell: bool) -> tuple[Mark, Solution | None]:
    """Return the mark, and what comes of the strategy as it was written."""
    game, optimum = exercise.game, exercise.proof.optimum
    weights, leeways = read_weights(game.options, text)
    read = f"Read as {write_mix(weights, style='decimal')}."
    miss, drift = abs(sum(weights.values(), Fraction(-1))), sum(leeways.values())
    try:
        for names in weights:
            game.read_choice(names)
    except SbagError as error:
        mark = "wrong" if miss <= drift else "unreadable"
        return Mark(mark, None, f"{read} {error}", "a choice that the leader may not make"), None
    played, fault = None, ""
    try:
        played = evaluate(game, weights, fractions=True)
    except SbagError as error:
        fault = f"{read} {error}"
        if isinstance(error, WrongSum) and miss <= drift:
            played = evaluate(game, error.rescaled, fractions=True)
    value = Fraction(played.leader_value) if played else None
    if played and value == optimum and not fault:
        return Mark("right", value, f"{read} The {_outcome(played)}: the optimum."), played
    if meant := _optimum_near(exercise, weights, leeways):
        exact, worth = write_mix(meant.typed), _amount(optimum)
        if _optimum_near(exercise, weights, dict.fromkeys(weights, _EXACT)):
            return Mark("right", optimum, f"Read as {exact}, worth {worth}: the optimum."), meant
        reason = f"{read} That is a rounding of {exact}, which is optimal and worth {worth}."
        written = f" As written, the {_outcome(played)}." if played else ""
        return Mark("rounded", value, reason + written), played
    if not played or (fault and (value == optimum or miss == drift)):
        return Mark("unreadable", None, fault), None
    better = f"The optimum is {_amount(optimum)}." if tell else "The leader can get more."
    reason = f"{read} The {_outcome(played)}. {better}"
    return Mark("wrong", value, reason, _mistake(exercise, played, weights)), played


def _pure(exercise: Exercise, text: str) -> Mark:
    weights, _ = read_weights(exercise.game.options, text)
    played = evaluate(exercise.game, weights, fractions=True)
    read = f"Read as {write_mix(weights)}."
    if len(played.strategy) > 1:
        return Mark("wrong", None, f"{read} That is a mix.")
    is_best = played.leader_value == exercise.best_pure[0]
    return Mark("right" if is_best else "wrong", None, f"{read} The {_outcome(played)}.")


def _reply(exercise: Exercise, text: str) -> Mark:
    game = exercise.game
    # Each reply may stand after its type's name, if the types come in their order.
    labelled = re.fullmatch(
        "".join(rf"{re.escape(t)} *[:=](.*)" for t in game.type_names), text, re.I | re.S
    )
    names = read_one_set(exercise.reply_names, "".join(labelled.groups()) if labelled else text)
    own = game.reply_names(game.read_reply(names))
    mark = "right" if own == exercise.given.played else "wrong"
    return Mark(mark, None, f"Read as {game.write_reply(own)}.")


def _value(exercise: Exercise, part: str, text: str, played: Solution | None) -> Mark:
    """A value also earns its part if it is right for the student's own strategy."""
    if not (written := _VALUE.fullmatch(re.sub(r"(?<=\d),(?=\d\d?\b)", ".", tidied(text).strip()))):
        raise SbagError("Give one number, such as 7/2 or 3.5.")
    value, leeway = _number(written[1])
    if written[2] and abs((again := _number(written[2]))[0] - value) > again[1] + leeway:
        raise SbagError("It gives two different numbers.")
    read, right = f"Read as {_amount(value)}.", Fraction(exercise.answer(part))
    if abs(value - right) <= leeway:
        return Mark("right" if abs(value - right) <= _EXACT else "rounded", None, read)
    own = {"value": played.leader_value, "worst": played.worst_value}.get(part) if played else None
    if own is not None and abs(value - Fraction(own)) <= leeway:
        return Mark("right", None, f"{read} That follows through from the student's own strategy.")
    return Mark("wrong", None, read)


def mark(exercise: Exercise, ask: Ask, texts: Mapping[str, str], tell: bool = True) -> Mark:
    """Return the mark of all parts together. Without `tell`, no reason gives an answer away."""
    parts, played = dict[str, Mark](), None
    for part in ask:
        text = out_of_the_box(plain_answer(texts.get(part, "")), part)
        try:
            if len(text) > LONGEST_ANSWER:
                raise SbagError(f"It is longer than {LONGEST_ANSWER:,} characters.")
            if not text:
                own = Mark("missing", None, "The answer is empty.")
            elif part == "strategy":
                own, played = _strategy(exercise, text, tell)
            elif part in ("reply", "pure"):
                own = (_reply if part == "reply" else _pure)(exercise, text)
            else:
                own = _value(exercise, part, text, played)
        except SbagError as error:
            own = Mark("unreadable", None, f"Cannot read {quote(text)}. {error}")
        if tell and own.mark == "wrong" and part != "strategy":
            own = own._replace(reason=f"{own.reason} The key has {exercise.answer(part)}.")
        parts[part] = own

    given = {own.mark for own in parts.values()}
    if "missing" in given and len(given) > 1:
        # A part that is left empty beside others is simply not earned.
        given = given - {"missing"} | {"wrong"}
    whole = max(given, key=MARKS.index)
    reasons = (f"{part.title()} ({own.mark}): {own.reason}" for part, own in parts.items())
    share = sum((ask[part] for part, own in parts.items() if own.earns), Fraction(0))
    return parts.get("strategy", Mark(whole))._replace(
        mark=whole,
        reason=" ".join(reasons) if len(ask) > 1 else own.reason,
        share=share if whole in MARKS[:3] else None,
        parts=parts,
    )
