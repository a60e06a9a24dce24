"""One way to do a task on the board. Finding it also proves that the task can be done."""

from fractions import Fraction

import numpy as np

from sbag_core.analysis.geometry import TypeTable
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.game import Game
from sbag_core.model.games.making import table_game, with_types
from sbag_core.model.strategy import Choice, ExactMix
from sbag_core.solvers.rational.simplex import maximise
from sbag_core.teaching.lessons.lesson_game import LessonGame
from sbag_core.views.board.scene import Scene


def value_on(game: LessonGame, scene: Scene) -> Fraction:
    """Return the value that a goal is compared with."""
    if scene.noise:
        return scene.noise.value(scene.mix)
    outcome = game.play(dict(scene.mix), scene.forced, scene.slack)
    if scene.clicks == "reply":
        return Fraction(outcome.follower_value)
    if scene.slack is None or outcome.is_forced:
        return Fraction(outcome.leader_value)
    if outcome.worst_value is None:
        raise SbagError("The worst value is out of reach in a game this large.")
    return Fraction(outcome.worst_value)


def reply_on(game: LessonGame, scene: Scene) -> Choice:
    """Return the reply that the follower makes by itself."""
    outcome = game.play(dict(scene.mix), slack=scene.slack)
    names = outcome.played if scene.slack is None else outcome.worst_response
    return game.game.read_reply(names or ())


def with_mix(scene: Scene, mix: ExactMix) -> Scene:
    """Return the scene with those weights. Unless the learner picks the sets, they all stay."""
    unused = {} if scene.clicks in ("set", "mix") else dict.fromkeys(scene.mix, Fraction(0))
    return scene._replace(mix=unused | mix)


def best_scene(game: LessonGame, scene: Scene) -> Scene:
    """Return the scene after the best that the learner can do on it."""
    if scene.clicks == "reply":
        return scene._replace(forced=reply_on(game, scene._replace(slack=None)))
    if scene.noise:
        return with_mix(scene, max(scene.noise.stops(), key=scene.noise.value))
    sets, solver = _within_reach(scene), "exact" if scene.slack is None else "robust"
    if scene.clicks == "set" or len(sets) == 1:
        return max(_pure_scenes(scene), key=lambda pure: value_on(game, pure))
    if set(sets) == set(scene.board.sets) and scene.board.data.get("complete", True):
        return with_mix(scene, game.solve(game.game, solver, scene.slack))
    rows = game.solve(_as_table(scene), solver, scene.slack)
    return with_mix(scene, {sets[row]: weight for (row,), weight in rows.items()})


def switched_scene(game: LessonGame, scene: Scene, reply: Choice) -> Scene | None:
    """Return the scene with a mix to which the follower plays `reply`. None if none is found."""
    profile = scene.board.profile_of(reply)
    if profile is None:
        return None
    tries = _pure_scenes(scene) if scene.clicks == "set" else _inducing(scene, profile)
    return next((other for other in tries if reply_on(game, other) == reply), None)


def _inducing(scene: Scene, profile: list[int]) -> list[Scene]:
    """Mixes to which `profile` is a best response: where it leads most, and the leader's best."""
    tables, sets = _tables(scene), _within_reach(scene)
    leader, follower = (
        np.vstack([t.leader for t in tables]),
        np.vstack([t.follower for t in tables]),
    )
    own = [profile[entry["type"]] for entry in scene.board.data["replies"]]
    leads = follower[own] - follower
    conditions = np.vstack([leads, scene.board.limits(sets)])
    aims = [leads[(leads != 0).any(axis=1)], leader[profile].sum(axis=0, keepdims=True)]
    found = (maximise(aim, conditions) for aim in aims if len(aim))
    return [
        with_mix(scene, {s: w for s, w in zip(sets, best.weights, strict=True) if w})
        for best in found
        if best
    ]


def _within_reach(scene: Scene) -> list[Choice]:
    return scene.board.sets if scene.clicks in ("set", "mix") else list(scene.mix)


def _pure_scenes(scene: Scene) -> list[Scene]:
    return [with_mix(scene, {chosen: Fraction(1)}) for chosen in _within_reach(scene)]


def _tables(scene: Scene) -> list[TypeTable]:
    """Return the board's payoffs, with a column for each set within reach."""
    places = [scene.board.sets.index(chosen) for chosen in _within_reach(scene)]
    return [
        own._replace(leader=own.leader[:, places], follower=own.follower[:, places])
        for own in scene.board.types
    ]


def _as_table(scene: Scene) -> Game:
    """Return the game that is left when the leader has only the sets within reach, as its rows."""
    types = {
        str(kind): (own.prior, table_game(own.leader.T, own.follower.T))
        for kind, own in enumerate(_tables(scene))
    }
    return with_types(types)
