"""The keys of a step that set its task. Each task is done once here, to see that it can be."""

from collections.abc import Callable

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote
from sbag_core.teaching.lessons import goals
from sbag_core.teaching.lessons.fields import Fields, at, one_of
from sbag_core.teaching.lessons.placeholders import Placeholders
from sbag_core.teaching.lessons.step import (
    Activity,
    Goal,
    Hints,
    NumberQuestion,
    Option,
    StepTask,
    Switch,
)
from sbag_core.views.board.scene import Scene
from sbag_core.views.board.tables import MOST_SETS
from sbag_core.views.documents.to_html import html_text

TASK_KEYS = {
    "reach": ("hint", "hints", "solution"),
    "beat": ("hint", "hints", "solution"),
    "switch": ("hint", "hints", "solution"),
    "choose": ("hint", "hints", "answer", "plays"),
    "number": ("hint", "hints"),
    "activity": (),
}
"""The key that sets each kind of task, and those that may go with it."""
ON_THE_BOARD = ("reach", "beat", "switch")


def read_task(kind: str, fields: Fields, words: Placeholders, after: Scene) -> StepTask:
    """`words` speaks of the board at the start, and `after` is the board once the task is done."""
    if kind == "choose":
        return _options(fields, words, after)
    if kind == "number":
        value = fields.needed(kind, words.number)
        slips = fields.pairs("hints", lambda slip, hint: (words.number(slip), words.html(hint)))
        hint = fields.one("hint", words.html) or ""
        return NumberQuestion(value, words.game.style(value), hint, dict(slips))
    if kind == "activity":
        return fields.needed(kind, lambda word: _activity(word, words.scene))
    if kind == "switch":
        return _switch(fields, words, after)
    return _goal(kind, fields, words, after) if kind else Activity("read")


def _activity(word: str, scene: Scene) -> Activity:
    if one_of(word, ("campaigns", "pure")) == "pure":
        if scene.clicks != "payoffs":
            raise SbagError('The table must be open to changes: write click = "payoffs".')
        return Activity("pure")
    if "campaigns" not in scene.shown:
        raise SbagError('There is no button to press unless "campaigns" is shown.')
    return Activity("campaigns")


def _goal(kind: str, fields: Fields, words: Placeholders, after: Scene) -> Goal:
    game, start, say = words.game, words.scene, words.game.style
    value, must_beat = fields.needed(kind, words.number), kind == "beat"

    def is_met(scene: Scene) -> bool:
        got = goals.value_on(game, scene)
        return got > value if must_beat else got >= value

    given = _given_solution(fields, words, is_met)
    with at(kind):
        _check_controls(start)
        solved = given or goals.best_scene(game, start)
        most = goals.value_on(game, solved)
        if not is_met(solved):
            raise SbagError(f"The goal cannot be reached. The best on this board is {say(most)}.")
        if (start.clicks != "reply" or start.forced is not None) and is_met(start):
            raise SbagError("The goal is met before the first move. Start from another mix.")
        is_round = all((100 * start.board.guards * w).denominator == 1 for w in solved.mix.values())
        if len(solved.mix) > 3 and most == value and not is_round and start.clicks != "reply":
            raise SbagError(f"With so many handles, nobody can hit {say(most)}. Ask for less.")
    is_best_mix = given is None and start.clicks in ("", "mix")
    star = {chosen: w for chosen, w in solved.mix.items() if w} if is_best_mix else None
    solution = after._replace(mix=solved.mix, forced=solved.forced, star=star)
    return Goal(value, must_beat, solution, _hints(fields, words._replace(goal=value)))


def _switch(fields: Fields, words: Placeholders, after: Scene) -> Switch:
    game, start = words.game, words.scene
    reply = fields.needed("switch", game.reply)
    given = _given_solution(fields, words, lambda scene: goals.reply_on(game, scene) == reply)
    with at("switch"):
        if start.clicks == "reply":
            raise SbagError("The learner must lead here, and not click the reply.")
        _check_controls(start)
        if goals.reply_on(game, start) == reply:
            raise SbagError("The follower plays that before the first move. Start elsewhere.")
        solved = given or goals.switched_scene(game, start, reply)
        if solved is None:
            raise SbagError("The goal cannot be reached. No mix on this board gets that reply.")
    return Switch(reply, after._replace(mix=solved.mix), _hints(fields, words))


def _check_controls(start: Scene) -> None:
    if start.clicks == "payoffs":
        raise SbagError("A table that can be edited has no fixed goal.")
    if start.forced is not None and start.clicks != "reply":
        raise SbagError("The follower must be free to answer, so leave out 'reply'.")
    if not start.clicks and len(start.mix) == 1:
        raise SbagError("There is nothing to move. List two or more 'sets', or set 'click'.")
    if start.clicks in ("", "mix") and not {"odds", "targets"} & set(start.shown):
        raise SbagError('There is no handle to move unless "odds" or "targets" is shown.')


def _given_solution(
    fields: Fields, words: Placeholders, is_met: Callable[[Scene], bool]
) -> Scene | None:
    game, start = words.game, words.scene

    def read(text: str) -> Scene:
        scene = goals.with_mix(start, game.mix(text, start.slack))
        most_sets = {"set": 1, "mix": MOST_SETS}.get(start.clicks, len(start.mix))
        if start.clicks == "reply" or len(scene.mix) > most_sets:
            raise SbagError("The learner cannot make that mix on this board.")
        if not is_met(scene):
            raise SbagError("That mix does not do the task.")
        return scene

    return fields.one("solution", read)


def _hints(fields: Fields, words: Placeholders) -> Hints:
    special = fields.pairs("hints", lambda to, hint: (words.game.reply(to), words.html(hint)))
    return Hints(fields.one("hint", words.html) or "", dict(special))


def _options(fields: Fields, words: Placeholders, after: Scene) -> list[Option]:
    game, labels = words.game, fields.each("choose", words.plain)
    if len(set(labels)) < max(len(labels), 2):
        raise SbagError("choose: List two or more options, all different.")
    right = fields.needed("answer", lambda text: one_of(words.plain(text), labels))
    plays = fields.one("plays", lambda word: one_of(word, ("mix", "reply")))
    hints = dict(fields.pairs("hints", lambda to, hint: (one_of(words.plain(to), labels), hint)))
    usual, options = fields.one("hint", str) or "", []
    for label, shown in zip(labels, fields.each("choose", words.html), strict=True):
        with at(f"The option {quote(label)}"):
            scene = _played(words, after, plays, label) if plays else None
            hint = hints.get(label, "" if label == right else usual)
            feedback = Placeholders(game, scene or words.scene).html(hint)
        if label != right and words.ties(fields.needed("answer", str), label):
            options.append(Option(label, shown, True, html_text(f"It ties with {right}."), scene))
        else:
            options.append(Option(label, shown, label == right, feedback, scene))
    return options


def _played(words: Placeholders, after: Scene, plays: str, label: str) -> Scene:
    """The board on which an option is played, as the leader's mix or as the follower's reply."""
    game = words.game
    if plays == "reply":
        scene = after._replace(forced=game.reply(label))
    else:
        scene = goals.with_mix(after, game.mix(label))
    return scene._replace(board=game.board(scene.mix, scene.forced))
