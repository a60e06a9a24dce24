"""A security game with one attacker, whom a guard always deters: no LP is needed.

Coverage pushes a target's worth to the attacker down, and the attacker takes the highest. So the
guards level the top targets, like water (ORIGAMI, by Kiekintveld and others, 2009).
"""

from fractions import Fraction

from sbag_core.model.game import Game
from sbag_core.model.games.security import AttackerType, SecurityGame
from sbag_core.model.games.typed import Plan
from sbag_core.solvers.common.run import Run
from sbag_core.solvers.games import replay

_MOST_LEVELS_SHOWN = 50


def fitting(game: Game) -> SecurityGame | None:
    """Return the game if it is of this kind."""
    if not isinstance(game, SecurityGame) or len(game.types) > 1:
        return None
    pairs = zip(game.types[0].follower_covered, game.types[0].follower_uncovered, strict=True)
    return game if all(covered < uncovered for covered, uncovered in pairs) else None


def solve(game: SecurityGame, run: Run) -> None:
    run.method = replay.WATER_LEVEL
    run.tick()
    attacker, values = game.types[0], target_values(game)
    if run.recording:
        lowest = lowest_level(game)
        above = {worth for worth in attacker.follower_uncovered if worth > lowest}
        for level in [*sorted(above, reverse=True)[:_MOST_LEVELS_SHOWN], lowest]:
            replay.water(run, game, level, tuple(coverage_for(attacker, level)))
    attackable = {name: own[0] for name, own in zip(game.targets, values, strict=True) if own}
    run.mix, run.value = game.mix_of(best_coverage(game)), max(attackable.values())
    run.bound = run.value
    replay.attacks(run, attackable, max(attackable, key=attackable.__getitem__))


def coverage_for(attacker: AttackerType, level: Fraction) -> list[Fraction]:
    """Return the least coverage that keeps each target's worth at `level` or below."""
    pairs = zip(attacker.follower_covered, attacker.follower_uncovered, strict=True)
    return [max((high - level) / (high - low), Fraction(0)) for low, high in pairs]


def lowest_level(game: SecurityGame) -> Fraction:
    """Return the least that the guards can hold the attacker to."""
    attacker = game.types[0]
    targets = sorted(zip(attacker.follower_uncovered, attacker.follower_covered, strict=True))
    # Holding the targets so far to a level v takes `needed - v * rate` guards.
    needed = rate = Fraction(0)
    while targets and needed - targets[-1][0] * rate <= game.guards:
        high, low = targets.pop()
        needed, rate = needed + high / (high - low), rate + 1 / (high - low)
    # No coverage pushes a target below what it pays when it is covered.
    return max((needed - game.guards) / rate, *attacker.follower_covered)


def target_values(game: SecurityGame) -> list[tuple[Fraction, Fraction] | None]:
    """Return, for an attack on each target, the leader's best value and the attacker's level then.

    None for a target that is below the lowest level even when bare, and so is never attacked.
    """
    attacker, level = game.types[0], lowest_level(game)
    values: list[tuple[Fraction, Fraction] | None] = []
    for target, most in enumerate(coverage_for(attacker, level)):
        bare = attacker.follower_uncovered[target]
        gain = attacker.leader_covered[target] - attacker.leader_uncovered[target]
        if bare < level:
            values.append(None)
        elif gain >= 0:
            values.append((attacker.leader_uncovered[target] + most * gain, level))
        else:
            # The leader would rather have this target attacked while it is bare.
            values.append((attacker.leader_uncovered[target], bare))
    return values


def best_coverage(game: SecurityGame) -> Plan:
    attackable = {target: value for target, value in enumerate(target_values(game)) if value}
    attacked = max(attackable, key=lambda target: attackable[target][0])
    coverage = coverage_for(game.types[0], attackable[attacked][1])

    # Guards that are left over push the other targets further down, the most tempting first.
    spare, bare = game.guards - sum(coverage), game.types[0].follower_uncovered
    for target in sorted(range(len(coverage)), key=lambda target: -bare[target]):
        if target != attacked and spare:
            more = min(spare, 1 - coverage[target])
            coverage[target], spare = coverage[target] + more, spare - more
    return tuple(coverage)
