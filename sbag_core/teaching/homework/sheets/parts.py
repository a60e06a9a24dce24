"""Each part that a sheet may ask: its question, a hint, and its worked answer."""

from fractions import Fraction
from typing import NamedTuple

from sbag_core.model.basics.wording import joined
from sbag_core.model.notation import write_mix
from sbag_core.model.solution import Solution
from sbag_core.solvers.referees import referee_of
from sbag_core.teaching.homework.exercises.exercise import Exercise
from sbag_core.teaching.homework.sheets.kinds import paper_of
from sbag_core.teaching.homework.sheets.paper import STYLE, Working, pure_table, tie_equation
from sbag_core.views.documents.blocks import Block
from sbag_core.views.explain.firmness import not_unique
from sbag_core.views.kinds import view_of


class Part(NamedTuple):
    """Its question and its hint have places for the words that `worded` fills in."""

    title: str
    question: str
    hint: str
    worked: Working


def worded(exercise: Exercise, text: str) -> str:
    game, paper = exercise.game, paper_of(exercise.game)
    order = f" Give a reply for each type, in the order {joined(game.type_names)}."
    return text.format(
        paper=paper,
        mix=write_mix(exercise.given.typed) if "{mix}" in text else "",
        order=order * (len(game.priors) > 1),
    )


def _reply(exercise: Exercise) -> list[Block]:
    return paper_of(exercise.game).reply_sums(exercise, exercise.given)


def _pure(exercise: Exercise) -> list[Block]:
    value, best = exercise.best_pure
    choices = " or ".join(map(exercise.game.choice_label, best))
    return [pure_table(exercise.table), f"The largest f is {value}, with {choices}."]


def _nash(exercise: Exercise) -> list[Block]:
    table, (value, x, y) = exercise.table, exercise.equilibria[0]
    rows, columns = list(map(table.choices.index, x)), list(map(table.replies.index, y))
    leader = {table.choice_labels[choice]: weight for choice, weight in x.items()}
    follower = {table.reply_labels[reply]: weight for reply, weight in y.items()}
    blocks: list[Block] = [
        "In an equilibrium, each player uses only best answers to the other. The leader plays "
        f"{write_mix(leader, 'prose')}, and the follower {write_mix(follower, 'prose')}."
    ]
    g, f = table.follower[columns][:, rows], table.leader[columns][:, rows].T
    for mixer, other, payoffs in ((leader, "follower", g), (follower, "leader", f)):
        if payoffs.shape == (2, 2) and (payoffs[0] != payoffs[1]).any():
            about = f"With q on {next(iter(mixer))}, the {other} is indifferent"
            blocks.append(tie_equation(about, *payoffs))
    for letter, labels, payoffs, mix in (
        ("g", table.reply_labels, table.follower[:, rows], x),
        ("f", table.choice_labels, table.leader[columns].T, y),
    ):
        for label, own in zip(labels.values(), payoffs, strict=True):
            terms = list(zip(mix.values(), own, strict=True))
            blocks.append(STYLE.products(f"{letter} with {label}", terms, own @ list(mix.values())))
    return [*blocks, f"Neither gains by changing. Every equilibrium gives the leader {value}."]


def _strategy(exercise: Exercise) -> list[Block]:
    optimum, paper = exercise.optimum, paper_of(exercise.game)
    return [
        *paper.working(exercise),
        f"So the leader commits to {write_mix(optimum.typed, 'prose')}, and the follower answers "
        f"with {optimum.reply_words()}.",
        not_unique(exercise.other_optima) or "No optimum has other probabilities.",
    ]


def _leader_sums(played: Solution) -> list[Block]:
    view, priors = view_of(played.game), played.game.priors
    blocks: list[Block] = [view.value_sums(played, kind, STYLE)[1] for kind in range(len(priors))]
    if len(priors) > 1:
        values = (Fraction(own.leader_value) for own in played.responses)
        terms, mean = list(zip(priors, values, strict=True)), Fraction(played.leader_value)
        blocks.append(STYLE.products("The mean over the types", terms, mean))
    return blocks


def _worst(exercise: Exercise) -> list[Block]:
    game, optimum = exercise.game, exercise.optimum
    played = referee_of(game).play(optimum.mix, game.read_reply(optimum.worst_response or ()), True)
    reply = f"Of the replies that tie, the worst for the leader is {played.reply_words()}."
    return [reply, *_leader_sums(played)]


PART_TEXTS = {
    "reply": Part(
        "The reply to a given mix",
        'Suppose that the leader commits to "{mix}". What is the follower\'s best response?{order}',
        "Work out g for each reply, with the leader's probabilities as the weights.",
        _reply,
    ),
    "pure": Part(
        "The best pure commitment",
        "If the leader may not mix, which {paper.choice} is its best commitment?",
        "Take each {paper.choice} in turn. Find the follower's best response to it, and then f.",
        _pure,
    ),
    "nash": Part(
        "The Nash value",
        "If both choose at once, so that nobody can commit, what is f in a Nash equilibrium?",
        "Strike out what is dominated. Then look for a pair of best answers, or for mixes that "
        "make the other player indifferent.",
        _nash,
    ),
    "strategy": Part(
        "The optimal strategy",
        "Find a strong Stackelberg equilibrium, and show that no commitment does better. Give the "
        "leader's strategy in exact fractions, in the form {paper.form}.",
        "{paper.hint}",
        _strategy,
    ),
    "value": Part(
        "Its value",
        "What is f, the leader's value, in a strong Stackelberg equilibrium?",
        "Find the best response to your strategy, with ties going your way, and average f there.",
        lambda exercise: _leader_sums(exercise.optimum),
    ),
    "worst": Part(
        "Its value if the tie goes the other way",
        "What is f if the leader commits to its optimal strategy, but ties go against it?",
        "List the replies that tie for the largest g, and take the one with the smallest f.",
        _worst,
    ),
}
