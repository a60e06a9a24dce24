"""The picture of a security game: a bar for each target, which coverage pushes down."""

from fractions import Fraction

from sbag_core.model.basics.numbers import show
from sbag_core.model.basics.wording import shortened
from sbag_core.model.games.security import SecurityGame
from sbag_core.model.solution import Solution
from sbag_core.views.colours import FOLLOWER, LEADER, NOBODY
from sbag_core.views.documents.blocks import Table
from sbag_core.views.explain.sentences import odds_words
from sbag_core.views.figures import theme
from sbag_core.views.figures.theme import Chart, hover, text

_MOST_TARGETS = 30


def targets_chart(game: SecurityGame, solution: Solution, height: int, kind: int) -> Chart:
    """Return a bar for each target: what an attack there is worth to one type of follower."""
    plan, number = game.plan_of(solution.mix), Fraction if solution.exact else float
    worth, left = game.against(kind, plan)
    bare, attacked = game.types[kind].follower_uncovered, solution.played[kind]
    by_worth = sorted(range(len(bare)), key=lambda t: (game.targets[t] != attacked, -bare[t]))
    shown = sorted(by_worth[:_MOST_TARGETS])
    names = shortened([game.targets[t] for t in shown], 18)
    rows = [
        [name, *(show(number(n)) for n in numbers), "attacked" if name == attacked else ""]
        for name, *numbers in zip(game.targets, plan, worth, left, strict=True)
    ]
    stories = [
        "{}<br>covered {}<br>follower {}<br>leader {}".format(*map(text, rows[t])) for t in shown
    ]
    is_labelled = len(shown) <= 8
    common = {
        "type": "bar",
        "x": list(range(len(shown))),
        "constraintext": "none",
        **hover(stories),
    }
    now = common | {
        "y": [float(worth[t]) for t in shown],
        "marker": {"color": FOLLOWER},
        "width": 0.55,
    }
    taken = common | {
        "y": [float(bare[t] - worth[t]) for t in shown],
        "base": now["y"],
        "marker": {"color": theme.faded(LEADER, 0.35), "line": {"color": LEADER, "width": 1}},
        "width": 0.55,
        "text": [
            ("★ " if game.targets[t] == attacked else "")
            + (odds_words(number(plan[t])) if is_labelled and plan[t] else "")
            for t in shown
        ],
        "textposition": "outside",
        "textfont": {"size": theme.FONT_SIZE},
        "cliponaxis": False,
    }
    level = float(worth.max())
    line = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": level, "y1": level}
    key = {"an attack is worth": {"color": FOLLOWER}, "taken off by the guards": {"color": LEADER}}
    figure = theme.figure(
        [now, taken],
        height,
        barmode="overlay",
        xaxis=theme.named_axis(names, autotickangles=[0, -45, -90]),
        yaxis=theme.axis(),
        shapes=[line | {"line": {"color": NOBODY, "dash": "dot"}}],
        annotations=[theme.key_line(key, "right")],
        margin=theme.margin(True),
    )
    most = show(number(worth.max()))
    note = "Above a bar is its coverage. " * is_labelled
    note += f"★ is attacked. The dotted line is the most that an attack pays: {most}."
    if len(shown) < len(bare):
        note += f" These are the {len(shown)} most tempting of {len(bare):,} targets."
    header = ["Target", "Coverage", "Follower gets", "Leader gets", "Note"]
    return Chart(figure, lambda: Table(header, rows), note)
