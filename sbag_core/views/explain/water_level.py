"""The proof of a security game's optimum by the water level."""

from sbag_core.model.basics.wording import counted
from sbag_core.model.games.security import SecurityGame
from sbag_core.solvers.games import water_level
from sbag_core.views.documents.blocks import Block, Formula, Table
from sbag_core.views.documents.maths import parse
from sbag_core.views.explain.number_style import NumberStyle

_MOST_LISTED, _MOST_IN_A_SUM = 40, 16


def level_proof(game: SecurityGame, style: NumberStyle) -> list[Block]:
    """Return why no coverage does better."""
    attacker, level = game.types[0], water_level.lowest_level(game)
    needs = water_level.coverage_for(attacker, level)
    held = [target for target, need in enumerate(needs) if need]
    blocks: list[Block] = [
        f"The guards cannot hold the attacker below {style(level)}. To hold a target to a level, "
        "it must be covered this often:",
        Formula("", parse("coverage = {}", "(uncovered − level) ÷ (uncovered − covered)")),
    ]
    if sum(needs) == game.guards and 0 < len(held) <= _MOST_IN_A_SUM:
        pairs = ((attacker.follower_uncovered[t], attacker.follower_covered[t]) for t in held)
        tokens = [style.token(n) for high, low in pairs for n in (high, 1 / (high - low))]
        total = " + ".join(["({} - level) * {}"] * len(held)) + f" = {game.guards}"
        blocks.append(Formula("The level at which the guards run out", parse(total, *tokens)))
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
