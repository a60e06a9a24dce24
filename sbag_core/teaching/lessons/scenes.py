"""The keys of a step that set up its board."""

from fractions import Fraction
from functools import partial
from typing import get_args

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_number
from sbag_core.model.strategy import ExactMix
from sbag_core.teaching.lessons.fields import Fields, at, one_of
from sbag_core.teaching.lessons.lesson_game import LessonGame
from sbag_core.teaching.lessons.placeholders import Placeholders
from sbag_core.views.board.noise import Noise
from sbag_core.views.board.scene import EVERYTHING, Clicks, Scene, Secret, ValueMark
from sbag_core.views.board.tables import MOST_SETS, Panel

BOARD_KEYS = (
    *("mix", "sets", "reply", "slack", "temperature", "customer"),
    *("click", "show", "hide", "marks"),
)
_PICTURES: tuple[Panel, ...] = ("market", "table", "targets")
"""The panels that show the game itself, and nothing of its outcome."""
_ANSWERS_MARKS = {"Nash": "lines", "commit": "curve"}
"""What hides each mark among the best answers."""


def read_scene(
    fields: Fields, game: LessonGame, hidden: tuple[Secret, ...], only_game: bool
) -> Scene:
    """Return the board that the keys describe. The last two arguments are for keys left out."""
    slack, reply = fields.one("slack", _slack), fields.one("reply", game.reply)
    clicks: Clicks = fields.one("click", lambda word: one_of(word, get_args(Clicks)[1:])) or ""
    mix = _mix(fields, game, clicks, slack)
    board = game.board(mix, reply)
    panels = board.panels
    if only_game or clicks == "reply":
        panels = tuple(panel for panel in panels if panel in _PICTURES)
    if "show" in fields:
        panels = tuple(fields.each("show", lambda word: one_of(word, game.view.panels)))
    if "hide" in fields:
        hidden = tuple(fields.each("hide", lambda word: one_of(word, EVERYTHING)))
    # A hidden board without a handle makes no reply, so a bare picture gives nothing away.
    is_bare = set(panels) <= {"market", "table"} and reply is None and not clicks
    scene = Scene(
        board,
        mix,
        panels,
        clicks,
        forced=reply,
        slack=slack,
        customer=fields.one("customer", game.view.customer_place),
        hidden=hidden,
        has_handle=not is_bare and clicks != "reply",
    )
    scene = scene._replace(noise=fields.one("temperature", partial(_noise, game, scene)))
    if "answers" in panels:
        marks_shown = [own for own, secret in _ANSWERS_MARKS.items() if secret not in hidden]
        scene = scene._replace(answers=game.view.answers(marks_shown))
        if scene.answers is None:
            raise SbagError('show: "answers" needs one type, and 3 to 30 numbers for each player.')
    with at("click"):
        _check_clicks(game, scene)
    number = Placeholders(game, scene).number
    marks = fields.pairs("marks", lambda label, value: ValueMark(label, number(value)))
    return scene._replace(marks=tuple(marks))


def _mix(fields: Fields, game: LessonGame, clicks: Clicks, slack: Fraction | None) -> ExactMix:
    """The sets on the board with their weights. By default the first set has all the weight."""
    sets = fields.each("sets", game.choice)
    if not sets and clicks != "set":
        sets = game.view.usual_sets()
    given = fields.one("mix", lambda text: game.mix(text, slack))
    mix = dict.fromkeys(sets, Fraction(0)) | given if given else game.view.first_mix(sets)
    if len(mix) > game.view.most_sets:
        raise SbagError(f"The board holds {MOST_SETS} sets, and this step has {len(mix)}.")
    return mix


def _slack(text: str) -> Fraction:
    slack = parse_number(text, "A number is needed")
    if slack < 0 or (100 * slack).denominator != 1 or "%" in text:
        raise SbagError("Write 0 or more, with two decimals at most.")
    return slack


def _noise(game: LessonGame, scene: Scene, text: str) -> Noise:
    if len(scene.mix) != 2 or scene.clicks or scene.forced is not None or scene.slack is not None:
        raise SbagError("A noisy follower needs two sets, and no 'click', 'reply' or 'slack'.")
    return Noise(game.game, scene.board, scene.mix, game.game.read_temperature(text))


def _check_clicks(game: LessonGame, scene: Scene) -> None:
    """Refuse clicks that the board could not follow with the payoffs that it holds."""
    clicks, picture = scene.clicks, game.view.clicked_panel
    if not clicks:
        return
    game.view.check_clicks(scene)
    if clicks != "mix" and picture not in scene.shown:
        raise SbagError(f'There is nothing to click unless "{picture}" is shown.')
    if clicks == "set" and len(scene.mix) > 1:
        raise SbagError("The learner picks one set, so the step must start from one.")
    if clicks == "reply" and len(scene.board.types) > 1:
        raise SbagError("The learner can reply only for a follower of one type.")
