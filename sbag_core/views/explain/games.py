"""A table game or a security game in words and sums."""

from collections.abc import Callable, Sequence

from sbag_core.analysis.games import KnownType, printed_plan
from sbag_core.model.basics.numbers import Number
from sbag_core.model.basics.progress import Cancel
from sbag_core.model.basics.wording import brief, counted, joined
from sbag_core.model.game_solution import GameSolution
from sbag_core.model.games.kinds import OwnGame, SecurityGame, TableGame, only_type
from sbag_core.model.games.listing import listed_game
from sbag_core.model.games.making import PAYOFFS
from sbag_core.model.games.plans import Plan
from sbag_core.model.notation import write_mix
from sbag_core.solvers.games import water_level
from sbag_core.solvers.games.playing import type_payoffs
from sbag_core.solvers.rational.proof import Proof, best_case
from sbag_core.views.documents.blocks import Block, Formula, Sum, Table
from sbag_core.views.documents.maths import parse
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.proof import (
    PAYOFF_KEY,
    case_blocks,
    payoff_cells,
    proof_opening,
)
from sbag_core.views.explain.sentences import listing

_MOST_TERMS = 12
_MOST_REPLIES = 12
_MOST_LISTED = 40
_MOST_PROVED = 400
"""Up to this many cells, the bound of every reply is written out."""
_COVERAGE_KEY = (
    "The attacker sees how often each target is covered, and attacks one. Each player's payoff "
    "depends on that target, and on whether a guard was there."
)


def game_sentence(solution: GameSolution) -> str:
    """Return one sentence on who plays what."""
    printed, reply = printed_plan(solution), solution.reply_words(solution.played)
    mix = write_mix(printed.weights, "sentence", printed.short_style, short=True)
    is_short = len(printed.weights) <= 4 and len(mix) < 110
    if len(reply) > 110:
        reply = f"a reply for each of its {len(solution.responses)} types"
    if solution.coverage is not None:
        covered = sum(map(bool, solution.coverage.values()))
        move = mix if is_short and covered else counted(covered, "target")
        return f"The leader covers {move}; the follower attacks {reply}."
    if len(printed.weights) == 1:
        move = f"always plays {brief(next(iter(printed.weights)))}"
    else:
        move = f"mixes {mix if is_short else counted(len(printed.weights), 'row')}"
    return f"The leader {move}; the follower answers with {reply}."


def game_tables(game: OwnGame, style: NumberStyle) -> list[Block]:
    """Return the game's own payoffs: a table for each type."""
    blocks: list[Block] = [PAYOFF_KEY]
    if isinstance(game, SecurityGame):
        blocks = [f"The leader has {counted(game.guards, 'guard')}. {_COVERAGE_KEY}"]
    for kind, name in enumerate(game.type_names):
        if len(game.types) > 1:
            blocks.append(f"With probability {style(game.priors[kind])}, the follower is {name}:")
        if isinstance(game, TableGame):
            blocks.append(payoff_cells(listed_game(only_type(game, kind)), style))
            continue
        header = ["Target", *(key.replace("_", ", ").capitalize() for key in PAYOFFS)]
        rows = zip(game.targets, *game.types[kind][2:], strict=True)
        blocks.append(Table(header, [[target, *map(style, row)] for target, *row in rows]))
    return blocks


def reply_sums(game: OwnGame, plan: Plan, kind: int, reply: int, style: NumberStyle) -> list[Sum]:
    """Return g and f of one type's reply, with the numbers in."""
    follower, leader = game.against(kind, plan)
    name, sums = game.replies(kind)[reply], []
    for letter, player, totals in (("g", "follower", follower), ("f", "leader", leader)):
        about, own = f"{letter}, the {player}'s value with {name}", game.types[kind]._asdict()
        if isinstance(game, SecurityGame):
            covered, bare = own[f"{player}_covered"][reply], own[f"{player}_uncovered"][reply]
            terms = [[plan[reply], covered], [1 - plan[reply], bare]]
        else:
            terms = [[w, row[reply]] for w, row in zip(plan, own[player], strict=True) if w]
        if len(terms) > _MOST_TERMS:
            about += f" (the last term gathers {len(terms) - _MOST_TERMS + 1:,} rows)"
            rest = sum(weight * payoff for weight, payoff in terms[_MOST_TERMS - 1 :])
            terms[_MOST_TERMS - 1 :] = [[rest]]
        sums.append(style.products(about, terms, totals[reply]))
    return sums


def game_sums(game: OwnGame, solution: GameSolution, style: NumberStyle) -> list[Block]:
    """Return the sums for each type's best few replies, and for the leader's value."""
    blocks: list[Block] = []
    values = []
    for kind, own in enumerate(type_payoffs(game, solution.plan)):
        names, played = game.replies(kind), game.replies(kind).index(solution.played[kind])
        order = sorted(range(len(names)), key=lambda reply: (reply != played, own.behind[reply]))
        if len(game.types) > 1:
            blocks.append(f"If the follower is {game.type_names[kind]}:")
        for reply in order[:_MOST_REPLIES]:
            blocks += reply_sums(game, solution.plan, kind, reply, style)
        ties = [name for name, behind in zip(names, own.behind, strict=True) if behind == 0]
        words = f"The largest g is that of {listing(ties)}."
        if len(ties) > 1:
            words += f" Ties go to the leader, who likes {names[own.best()]} best."
        if len(order) > _MOST_REPLIES:
            words += f" These are the best {_MOST_REPLIES} of {len(order):,} replies."
        blocks.append(words)
        values.append(own.leader[played])
    if len(game.types) > 1:
        terms = list(zip(game.priors, values, strict=True))
        total = sum(prior * value for prior, value in terms)
        blocks.append(style.products("The leader's value", terms, total, "sum prior * f"))
    return blocks


def knowing_table(rows: Sequence[KnownType], write: Callable[[Number], str]) -> list[Block]:
    """Return what it costs the leader not to know the follower's type."""
    now = sum(row.prior * row.now for row in rows)
    known = sum(row.prior * row.if_known for row in rows)
    cells = [[row.name, write(row.prior), write(row.now), write(row.if_known)] for row in rows]
    cells.append(["On average", "", write(now), write(known)])
    return [
        Table(["Type", "Prior", "The leader gets now", "If it knew the type"], cells),
        f"Not knowing costs the leader {write(known - now)} on average.",
    ]


def has_level_proof(game: OwnGame) -> bool:
    return isinstance(game, SecurityGame) and water_level.applies(game)


def game_proof(game: OwnGame, style: NumberStyle, cancel: Cancel = lambda: False) -> list[Block]:
    """Return why no commitment does better. Raises Refusal if it is too long to write out."""
    if isinstance(game, SecurityGame) and has_level_proof(game):
        return _level_proof(game, style)
    proof = Proof.of(listed_game(game), cancel)
    table, blocks = proof.game, proof_opening(proof, style)
    if isinstance(game, SecurityGame) or len(game.types) > 1:
        blocks[:0] = [*as_one_table(game), payoff_cells(table, style)]
    for case in proof.cases:
        if table.leader.size <= _MOST_PROVED or case is best_case(proof.cases):
            blocks += case_blocks(table, case, style)
    return blocks


def as_one_table(game: OwnGame) -> list[Block]:
    """Return how the listed table is to be read, where it is not simply the game's own."""
    words = []
    if isinstance(game, SecurityGame):
        words.append("In this table, a row is a set of targets that get a guard.")
    if len(game.types) > 1:
        words.append(
            f"A reply here says what each type plays, in the order {joined(game.type_names)}. It "
            "pays the mean under the priors, and is a best response just if each part is one."
        )
    return [" ".join(words)] if words else []


def _level_proof(game: SecurityGame, style: NumberStyle) -> list[Block]:
    attacker, level = game.types[0], water_level.lowest_level(game)
    needs = water_level.coverage_for(attacker, level)
    held = [target for target, need in enumerate(needs) if need]
    blocks: list[Block] = [
        f"The guards cannot hold the attacker below {style(level)}. To hold a target to a level, "
        "it must be covered this often:",
        Formula("", parse("coverage = {}", "(uncovered − level) ÷ (uncovered − covered)")),
    ]
    for target in held[:_MOST_LISTED]:
        high, low = attacker.follower_uncovered[target], attacker.follower_covered[target]
        numbers = [high, level, 1 / (high - low)]
        blocks.append(style.sum(game.targets[target], "({} - {}) * {}", numbers, needs[target]))
    if sum(needs) == game.guards:
        why = f"These coverages sum to {game.guards}, so a lower level would take more guards."
    else:
        top = game.targets[attacker.follower_covered.index(level)]
        why = f"{top} pays the attacker that much even when it is always covered."
    blocks += [
        why,
        "So a target is attacked only while it is worth at least that level, which limits its "
        "coverage. Within that limit, this is the most that the leader gets from each attack.",
    ]
    values = {t: found[0] for t, found in enumerate(water_level.target_values(game)) if found}
    rows = []
    for target in sorted(values, key=lambda target: -values[target])[:_MOST_LISTED]:
        best = " (the optimum)" if values[target] == max(values.values()) else ""
        rows.append([game.targets[target], style(needs[target]), style(values[target]) + best])
    blocks.append(Table(["Attack on", "Covered at most", "Most for the leader"], rows))
    if never := len(game.targets) - len(values):
        count = counted(never, "target is", "targets are")
        blocks.append(f"{count} worth less than the level even when bare, and never attacked.")
    return blocks
