"""Why commit? The 2x2 game of Conitzer and Sandholm (2006), told as a price war."""

from fractions import Fraction

import numpy as np

from sbag_core.files.samples import sample
from sbag_core.model.making import table_game
from sbag_core.model.strategy import label
from sbag_core.solvers.follower.best_response import choose, tied
from sbag_core.solvers.rational.simplex import maximise
from sbag_core.teaching.lessons.lesson_market import LessonMarket
from sbag_core.teaching.lessons.step import Activity, Goal, LessonStep, Option
from sbag_core.views.board.games import board_of
from sbag_core.views.board.scene import Scene, ValueMark
from sbag_core.views.board.tables import Panel

_CHOICES = ("Cut", "Hold")
_CUT, _HOLD = 0, 1
# Replies x sets, like every table of payoffs.
_LEADER = np.array([[2, 1], [4, 3]], dtype=object) * Fraction(1)
_FOLLOWER = np.array([[1, 0], [0, 1]], dtype=object) * Fraction(1)
_LIVE: tuple[Panel, ...] = ("meter", "odds", "lines", "replies", "table")


def build(fractions: bool) -> list[LessonStep]:
    coffee = LessonMarket(sample("coffee-war"), fractions)
    say, style = coffee.say, coffee.style
    board = board_of(table_game(_LEADER.T, _FOLLOWER.T, rows=_CHOICES, columns=_CHOICES), fractions)
    # A cell is a Nash equilibrium if each choice is the best against the other.
    nash = _LEADER[tied(_LEADER, 0) & tied(_FOLLOWER.T, 0).T].item()
    answers = choose(_FOLLOWER.T, _LEADER.T, 0)
    pure = [_LEADER[reply, row] for row, reply in enumerate(answers)]
    # One LP for each reply: the best mix to which it is a best response.
    cases = (maximise(_LEADER[[reply]], _FOLLOWER[reply] - _FOLLOWER) for reply in (_CUT, _HOLD))
    optimum = max((case for case in cases if case), key=lambda case: case.value)
    cut, hold = optimum.weights
    marks = (ValueMark("Nash", nash), ValueMark("best pure", max(pure)))

    def scene(cutting: Fraction | int, panels: tuple[Panel, ...]) -> Scene:
        return Scene(board, {(_CUT,): Fraction(cutting), (_HOLD,): 1 - Fraction(cutting)}, panels)

    def committed(row: int) -> Option:
        feedback = (
            f"The follower answers {_CHOICES[row]} with {_CHOICES[answers[row]]}, and you get "
            f"{say(pure[row])}."
        )
        shown = scene(int(row == _CUT), ("meter", "table"))._replace(marks=marks[:1])
        return Option(_CHOICES[row], pure[row] == max(pure), feedback, shown)

    dragging = scene(0, _LIVE)._replace(marks=marks)
    best = scene(cut, _LIVE)._replace(marks=marks)
    return [
        LessonStep(
            "Both at once",
            "You run a café, and are called the *leader*. The café across the road is the "
            "*follower*. Each of you can cut prices or hold them. You pick a row of the table and "
            "it picks a column. The cell gives each one's profit, or *value*.",
            "Today you both choose at the same moment. Which row earns you more, whatever the "
            "follower does?",
            scene(1, ("table",)),
            [
                Option("Cut", bool((_LEADER[:, _CUT] > _LEADER[:, _HOLD]).all())),
                Option(
                    "Hold",
                    bool((_LEADER[:, _HOLD] > _LEADER[:, _CUT]).all()),
                    "Go down each column, and compare the first numbers.",
                ),
            ],
            [
                f"So you cut. The follower can see that coming, and cuts too. You get {say(nash)}.",
                "Neither of you now gains by changing alone. That is called a *Nash equilibrium*.",
            ],
            scene(1, ("meter", "table")),
        ),
        LessonStep(
            "Move first",
            "Now you print your prices for the year, and cannot take them back. The follower "
            "reads them, and then picks the column that is best for itself.",
            "Which row do you commit to?",
            scene(1, ("table",)),
            [committed(_CUT), committed(_HOLD)],
            [
                f"Tying your own hands raised your value from {say(nash)} to {say(max(pure))}.",
                "Each choice of the follower is a *reply*, and the one that earns it most is its "
                "*best response*. What you commit to is your *strategy*. One that always makes "
                "the same choice is *pure*.",
            ],
        ),
        LessonStep(
            "Commit to odds",
            "You can also commit to odds, and let a coin decide each day. The follower learns the "
            "odds, but must choose before the coin lands. The chance that you give a row is its "
            "*weight*. A *tie* means that both replies earn the follower the same.",
            f"Drag the blue handle until your value is {say(optimum.value)}.",
            dragging,
            Goal(
                optimum.value,
                best,
                lambda reply: (
                    "You cut so often that the follower cuts too. Come back a little."
                    if reply == (_CUT,)
                    else "The follower still holds. Can you cut more often?"
                ),
            ),
            [
                style.products(
                    "Against Hold",
                    [(cut, _LEADER[_HOLD, _CUT]), (hold, _LEADER[_HOLD, _HOLD])],
                    optimum.value,
                    "sum weight * value",
                ),
                "A strategy with a coin is a *mix*. This one stops right on the tie, which we let "
                "go your way. The best strategy under that rule is the *strong Stackelberg "
                "equilibrium*, and its value is the *optimum*.",
            ],
            best._replace(star=best.mix),
            footnote="The game is from Conitzer and Sandholm, Computing the Optimal Strategy to "
            "Commit to (2006).",
        ),
        LessonStep(
            "Change the game",
            "The table is yours now. Type over any number and press Enter. The curve follows.",
            "Change it so that no mix beats the best pure strategy.",
            scene(cut, _LIVE)._replace(clicks="payoffs"),
            Activity("pure"),
            [
                "Now a coin gains you nothing. It paid before because you wanted the follower to "
                "hold, and could still cut half the time without provoking it. Try more tables if "
                "you like."
            ],
            footnote="A hint: what if Cut against Hold paid you no more than Hold against Hold?",
        ),
        _market_as_table(coffee),
    ]


def _market_as_table(example: LessonMarket) -> LessonStep:
    media = example.market.media_names
    best = example.play("Radio")

    def column(medium: str) -> Option:
        outcome = example.play("Radio", medium)
        return Option(
            label([medium]),
            outcome.response == best.response,
            f"That earns the follower {example.say(outcome.follower_value)}, and leaves you "
            f"{example.say(outcome.leader_value)}.",
            example.scene("Radio", media, medium, panels=("meter", "table", "market", "fates")),
        )

    return LessonStep(
        "A market is such a table too",
        "In a *market*, the cafés advertise. The squares are *media*, and the bars are groups of "
        "*customers*. Each café buys a *set* of media, written in braces; *{}* is buying nothing. "
        "Its value is the number of customers that it ends with.",
        "You buy {Radio}. Find that row: which reply is the follower's best response?",
        example.scene("Radio", media, "{}", panels=("table", "market")),
        list(map(column, media)),
        [
            "The same game as before, with more rows and columns. The next lesson works out where "
            "the numbers in the cells come from, and what those on the lines mean.",
            "The best-known use of such commitments is in security games: guards at an airport "
            "patrol at random, knowing that an intruder can watch the odds but not the coin.",
        ],
        market=example.market,
    )
