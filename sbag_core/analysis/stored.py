"""A solution from a file, or from elsewhere, meets a game."""

from dataclasses import replace

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import decimal
from sbag_core.model.basics.tolerances import ROUNDING, TIE
from sbag_core.model.basics.wording import quote
from sbag_core.model.game import Game, GameLabel
from sbag_core.model.solution import Solution
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.runner import evaluate


def adopted(game: Game, given: Solution, fractions: bool = False) -> Solution:
    """Return the solution with its game. It must be this game's, or its numbers would mislead."""
    about, referee = given.game_label, referee_of(game)
    if about is None:
        return evaluate(game, given.typed, response=given.played, fractions=fractions)
    if about.fingerprint != game.game_fingerprint:
        raise SbagError(
            f"This solution is for {_another(about)}. To play its strategy here, pass "
            "solution.strategy."
        )
    if given.mix:
        return replace(given, source=game)
    # A result file holds neither the exact mix, nor whether its reply was forced.
    mix, _ = referee.read(given.typed, given.exact, given.exact_slack)
    is_forced = given.solver == "evaluate" and referee.play(mix).played != given.played
    return replace(given, source=game, mix=mix, is_forced=is_forced)


def _another(about: GameLabel) -> str:
    if not (about.leader_budget or about.follower_budget):
        return f"another game: {quote(about.name)}"
    budgets = f"budgets {about.leader_budget} and {about.follower_budget}"
    return f"another market or other budgets: {quote(about.name)}, with {budgets}"


def mismatch(game: Game, stored: Solution) -> str | None:
    """Return a warning if the stored moves pay otherwise here. Moves that are not allowed raise."""
    fresh, about = evaluate(game, stored.typed, response=stored.played), stored.game_label
    noise = ROUNDING * float(game.read_slack("100%"))
    for player, then, now in (
        ("leader", float(stored.leader_value), float(fresh.leader_value)),
        ("follower", float(stored.follower_value), float(fresh.follower_value)),
    ):
        if abs(then - now) > TIE * max(abs(then), abs(now)) + noise:
            return (
                f"The file gives the {player} {decimal(then, 10)}, but here the same moves give "
                f"{decimal(now, 10)}. It may come from another game."
            )
    if about and about.fingerprint != game.game_fingerprint:
        return f"The file was written for {_another(about)}. Its moves pay the same here."
    return None
