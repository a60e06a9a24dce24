"""An exercise's question sheet. It states every rule that the answer depends on."""

from sbag_core.model.basics.wording import counted
from sbag_core.model.market.instance import Instance
from sbag_core.teaching.exercises import EXERCISE_KINDS, LIKE, Exercise
from sbag_core.views.documents.blocks import Blank, Block, Heading, Table
from sbag_core.views.documents.page import Page
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.sentences import listing
from sbag_core.views.explain.worked import PAYOFFS
from sbag_core.views.figures.stills import market_picture

_ANY_MARKET = "Which single set is the best commitment? How much more, if any, can a mix get?"


def market_table(market: Instance, style: NumberStyle) -> Table:
    """Media down and customers across, which is shorter than a list of edges."""
    cells = {
        (edge.medium, edge.customer): f"{style(edge.p)}, {style(edge.p_recapture)}"
        for edge in market.edges
    }
    return Table(
        ["p, p_recapture", *(f"{c.name} ({style(c.size)})" for c in market.customers)],
        [
            [medium, *(cells.get((medium, name), "–") for name in market.customer_names)]
            for medium in market.media_names
        ],
    )


def _caps(market: Instance) -> list[str]:
    return [
        f"The {player} buys at most {cap} of "
        f"{listing([medium.name for medium in market.media if medium.category == category])}."
        for player, caps in (("leader", market.leader_caps), ("follower", market.follower_caps))
        for category, cap in caps.items()
    ]


def rules(market: Instance) -> list[Block]:
    return [
        Heading("The rules"),
        f"The leader buys a set of at most {counted(market.leader_budget, 'medium', 'media')} out "
        f"of {listing(market.media_names)}. It commits to a probability for each set. The "
        "follower sees those probabilities, but not the draw, and then buys at most "
        f"{counted(market.follower_budget, 'medium', 'media')}. Either may buy nothing, and both "
        "may buy the same medium.",
        *_caps(market),
        *PAYOFFS,
        "For a mix, average f and g over the leader's sets. The follower's best response is the "
        "reply with the largest g; among ties it takes the one with the largest f. A strong "
        "Stackelberg equilibrium is a commitment whose f against the best response is the largest.",
    ]


def questions(exercise: Exercise) -> list[Block]:
    return [
        Heading("Questions"),
        "(a) For each of the leader's sets, find the follower's best response and both players' "
        "values.",
        f"(b) {_ANY_MARKET if exercise.kind == LIKE else EXERCISE_KINDS[exercise.kind].question}",
        "(c) Find a strong Stackelberg equilibrium, and show that no commitment does better. Give "
        f"the leader's strategy in exact fractions, in the form "
        f'"{_example(exercise.market)}", with the names of the media, and {{}} for nothing.',
    ]


def _example(market: Instance) -> str:
    return "A+B: 1/4, C: 3/4" if market.leader_budget > 1 else "A: 1/4, C: 3/4"


def _answer_box(market: Instance, code: str) -> Table:
    """Its example has letters for names, so that it cannot be anybody's answer."""
    return Table(
        ["Hand in one line", "This sheet's code", "Then your strategy for (c)"],
        [["In this form", code, _example(market)], ["Your answer", code, "_" * 40]],
    )


def sheet(exercise: Exercise, fractions: bool = False, student: str = "", code: str = "") -> Page:
    """A sheet with a `code` ends with a box that shows what to hand in."""
    market = exercise.market
    parts: list[Block] = [
        Blank("Name", student),
        Heading("The market"),
        market_picture(market, fractions=fractions),
        market_table(market, NumberStyle(fractions)),
        *rules(market),
        *questions(exercise),
        _answer_box(market, code) if code else Blank("Strategy"),
    ]
    return Page(market.name, parts)
