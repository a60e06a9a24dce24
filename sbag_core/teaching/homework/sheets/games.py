"""A table or a security game on paper: crossing lines, the water level, or an LP for each reply."""

from fractions import Fraction
from itertools import pairwise

import numpy as np

from sbag_core.analysis.geometry import TypeTable, leader_value, regions
from sbag_core.model.basics.wording import counted, joined, shortened
from sbag_core.model.games.security import SecurityGame
from sbag_core.model.games.typed import TypedGame
from sbag_core.model.notation import write_mix
from sbag_core.model.payoff_table import Fractions
from sbag_core.model.solution import Solution
from sbag_core.teaching.homework.exercises.exercise import Exercise
from sbag_core.teaching.homework.exercises.game_variations import GameVariations
from sbag_core.teaching.homework.sheets.paper import STYLE, Paper, tie_equation
from sbag_core.views.colours import FOLLOWER, NOBODY
from sbag_core.views.documents.blocks import Block, Formula, Table
from sbag_core.views.documents.drawing import Line, Picture, Shape, Words
from sbag_core.views.documents.maths import Maths, parse
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.proof import PROOF_IDEA, beaten_by, weighted
from sbag_core.views.kinds import view_of

_MOST_LINES, _MOST_COLUMNS, _MOST_CELLS = 18, 6, 400
_LEFT, _WIDTH, _HEIGHT = 100, 270, 110


class TablePaper(Paper):
    game: TypedGame
    variations = GameVariations
    choice, choices = "row", "rows"
    form = '"A: 1/4, B: 3/4", with the names of the rows'
    hint = (
        "Write each reply's g in terms of your probabilities. For each reply, find where it is "
        "the best one, and the most that you get there. That is at a corner, often on a tie."
    )
    _moves = (
        "The leader commits to a probability for each row. The follower sees those probabilities, "
        "but not the draw, and then picks a column."
    )
    _unknowns = "probabilities of {}. They are 0 or more, and sum to 1"

    def __init__(self, game: TypedGame) -> None:
        self.game, self._kinds = game, range(len(game.types))

    def too_large(self) -> str:
        tables = [own for own in self.numbers(STYLE) if isinstance(own, Table)]
        lines, cells = sum(len(own.rows) + 2 for own in tables), self.game.size.cells
        is_wide = any(len(own.header) > _MOST_COLUMNS + 1 for own in tables)
        if lines <= _MOST_LINES and cells <= _MOST_CELLS and not is_wide:
            return ""
        return (
            f"This game has {self.game.describe()}. A sheet holds {_MOST_COLUMNS} columns, "
            f"{_MOST_LINES} lines with two for each table's head, and {_MOST_CELLS} pairs of a "
            "choice and a reply."
        )

    def numbers(self, style: NumberStyle) -> list[Block]:
        game, blocks = self.game, list[Block]()
        for kind, own in enumerate(game.types):
            if len(game.types) > 1:
                blocks.append(f"With probability {style(own.prior)}, the follower is {own.name}:")
            table = view_of(game).rules(kind, game.corners, lambda n: style(Fraction(n)))
            blocks += [table] if table else []
        return blocks

    def rules(self) -> list[Block]:
        rules = f"{self._moves} Each cell gives f, the leader's payoff, and then g, the follower's."
        if len(self.game.types) > 1:
            rules += " The follower knows its type. The leader does not, and averages f over them."
        return [rules]

    def reply_sums(self, exercise: Exercise, played: Solution) -> list[Block]:
        return view_of(self.game).sums(played, STYLE, played.played)

    def working(self, exercise: Exercise) -> list[Block]:
        if level := view_of(self.game).short_proof(STYLE):
            return level
        is_a_line = self.game.corners == [(0,), (1,)]
        return self._crossing_lines() if is_a_line else self._programs(exercise)

    def _about(self, kind: int, reply: int) -> str:
        who = f" ({self.game.type_names[kind]})" if len(self._kinds) > 1 else ""
        return self.game.replies(kind)[reply] + who

    def _crossing_lines(self) -> list[Block]:
        game = self.game
        types = [
            TypeTable(
                own.name,
                own.prior,
                [(c,) for c in range(len(game.replies(kind)))],
                *game.corner_payoffs(kind),
            )
            for kind, own in enumerate(game.types)
        ]
        parts = sorted(regions(types), key=lambda part: min(part.corners))
        blocks: list[Block] = [
            f"Let q be the probability of {game.options[0]}. Each reply's g is then a line in q, "
            "and the follower plays the reply whose line is on top."
        ]
        for kind, own in enumerate(types):
            for reply, (first, second) in enumerate(own.follower):
                line = parse("g = {} * q + {} * (1 - q)", STYLE.token(first), STYLE.token(second))
                blocks.append(Formula(self._about(kind, reply), line))
            on_top = list(dict.fromkeys(part.profile[kind] for part in parts))
            for pair in pairwise(on_top):
                about = "{} crosses {}".format(*(self._about(kind, reply) for reply in pair))
                lines = own.follower[list(pair)]
                if (lines[0] == lines[1]).all():
                    about, lines = f"They tie in g, and in f {about}", own.leader[list(pair)]
                blocks.append(tie_equation(about, *lines))
            ends = sorted({corner[0] for part in parts for corner in part.corners})
            blocks.append(_lines_picture(own, shortened(game.replies(kind), 16), ends))
        rows = []
        for profile, corners in parts:
            values = (str(leader_value(types, profile, end)) for end in sorted(corners))
            stretch = f"{min(corners)[0]} to {max(corners)[0]}"
            rows.append([stretch, game.write_reply(game.reply_names(profile)), *values])
        return [
            *blocks,
            "Between crossings, f is a line too, so it is largest at an end. There the tie goes to "
            "the leader, who takes the best of the replies that meet.",
            Table(["q", "The follower plays", "f at the left end", "f at the right end"], rows),
        ]

    def _linear(self, payoffs: Fractions) -> Maths:
        """Return the payoffs at the corners as a sum over the plan's numbers x."""
        corners = self.game.corners
        idle = payoffs[-1] if () in corners else 0
        full = sum(self.game.plan_of({corners[0]: 1}))
        return weighted((payoffs[: len(self.game.options)] - idle) / full, STYLE, idle)

    def _programs(self, exercise: Exercise) -> list[Block]:
        game, table = self.game, exercise.table
        tables = [game.corner_payoffs(kind) for kind in self._kinds]
        names = joined([f"{name} ({place})" for place, name in enumerate(game.options, 1)])
        blocks: list[Block] = [
            f"{PROOF_IDEA} The unknowns x are the {self._unknowns.format(names)}."
        ]
        for kind, (_, follower) in enumerate(tables):
            for reply, g in enumerate(follower):
                blocks.append(Formula(self._about(kind, reply), parse("g =") + self._linear(g)))
        if len(tables) > 1:
            blocks.append(f"A reply says what {joined(game.type_names)} play, in that order.")
        for case in exercise.proof.cases:
            name = table.reply_labels[case.reply]
            if case.value is None:
                blocks.append(f"{name} is never played: {beaten_by(table, case, STYLE)}.")
                continue
            best = exercise.play(case.mix)
            plan, picks = game.plan_of(best.mix), list(enumerate(case.reply))
            f = np.sum([game.priors[kind] * tables[kind][0][reply] for kind, reply in picks], 0)
            ties = []
            for kind, reply in picks:
                worth = game.against(kind, plan)[0]
                ties += [
                    f"{self._about(kind, reply)} ties with {game.replies(kind)[other]}"
                    for other, g in enumerate(worth)
                    if other != reply and g == worth[reply]
                ]
            blocks += [
                Formula(
                    f"While {name} has the largest g, maximise", parse("f =") + self._linear(f)
                ),
                f"The best corner is {write_mix(best.typed)}"
                + (f", where {joined(ties)}" if ties else "")
                + f". There f = {case.value}"
                + (", the optimum." if case.value == exercise.proof.optimum else "."),
            ]
        return blocks


class SecurityPaper(TablePaper):
    game: SecurityGame
    choice, choices = "set of targets", "targets"
    form = '"A: 1/2, B: 1/4", with the name of each target and its coverage'
    hint = (
        "A guard lowers what an attack is worth. Find the coverage that holds each tempting "
        "target to the same worth, and lower that level until the guards run out."
    )

    def __init__(self, game: SecurityGame) -> None:
        super().__init__(game)
        self._unknowns = (
            f"coverages of {{}}. They are from 0 to 1, and sum to {game.guards} at most"
        )
        self._moves = (
            f"The leader has {counted(game.guards, 'guard')}, and posts at most one at a target. "
            "It commits to a coverage for each target, which is the probability of a guard there. "
            f"The coverages sum to {game.guards} at most. The follower sees them, but not the "
            "draw, and then attacks one target."
        )


def _lines_picture(own: TypeTable, names: list[str], crossings: list[Fraction]) -> Picture:
    least, span = own.follower.min(), own.follower.max() - own.follower.min() or 1
    shapes: list[Shape] = []
    for q in crossings:
        x = _LEFT + _WIDTH * float(q)
        shapes += [
            Line((x, 5), (x, _HEIGHT + 5), NOBODY, 0.5, True),
            Words(x, _HEIGHT + 14, str(q), "middle"),
        ]
    labels: list[tuple[float, str]] = []
    for name, ends in zip(names, own.follower, strict=True):
        right, left = (5 + _HEIGHT * float(1 - (g - least) / span) for g in ends)
        shapes.append(Line((_LEFT, left), (_LEFT + _WIDTH, right), FOLLOWER, 1.2))
        labels.append((right, name))
    lowest = 0.0
    for y, name in sorted(labels):
        # Lines may end at one point, and their names must not.
        shapes.append(Words(_LEFT + _WIDTH + 8, y := max(y, lowest), name))
        lowest = y + 10
    return Picture(
        shapes, max(_HEIGHT + 20, lowest), f"{own.name}: each reply's g as q goes from 0 to 1."
    )
