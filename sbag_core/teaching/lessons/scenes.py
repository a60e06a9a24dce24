"""The keys of a step that set up its board."""

from fractions import Fraction
from typing import get_args

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_number
from sbag_core.model.games.kinds import SecurityGame, TableGame
from sbag_core.model.games.plans import place_of
from sbag_core.model.market.instance import Instance
from sbag_core.model.strategy import ExactMix
from sbag_core.teaching.lessons.fields import Fields, at, one_of
from sbag_core.teaching.lessons.lesson_game import LessonGame
from sbag_core.teaching.lessons.placeholders import Placeholders
from sbag_core.views.board.games import board_mix, named_mix
from sbag_core.views.board.replies import ALL_KEPT
from sbag_core.views.board.scene import EVERYTHING, Clicks, Scene, Secret, ValueMark
from sbag_core.views.board.tables import MOST_SETS, Panel

BOARD_KEYS = ("mix", "sets", "reply", "slack", "customer", "click", "show", "hide", "marks")
_PICTURES: tuple[Panel, ...] = ("market", "table", "targets")
"""The panels that show the game itself, and nothing of its outcome."""
_LARGEST_EDITED = 99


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
        panels = tuple(fields.each("show", lambda word: one_of(word, _possible_panels(game))))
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
        customer=fields.one("customer", lambda name: _customer(game, name)),
        hidden=hidden,
        has_handle=not is_bare and clicks != "reply",
    )
    with at("click"):
        _check_clicks(game, scene)
    number = Placeholders(game, scene).number
    marks = fields.pairs("marks", lambda label, value: ValueMark(label, number(value)))
    return scene._replace(marks=tuple(marks))


def _mix(fields: Fields, game: LessonGame, clicks: Clicks, slack: Fraction | None) -> ExactMix:
    """The sets on the board with their weights. By default the first set has all the weight."""
    sets = fields.each("sets", game.choice)
    if isinstance(game.game, TableGame) and not sets:
        rows = range(len(game.game.rows))
        sets = [(row,) for row in (rows if len(rows) <= MOST_SETS and clicks != "set" else [0])]
        if "mix" in fields and len(sets) < len(rows):
            sets = []
    start = {sets[0] if sets else (): Fraction(1)}
    if isinstance(game.game, SecurityGame):
        start = board_mix(game.game, named_mix(game.game, {}))
    given = fields.one("mix", lambda text: game.mix(text, slack)) or start
    mix = dict.fromkeys(sets, Fraction(0)) | given
    if len(mix) > MOST_SETS and not isinstance(game.game, SecurityGame):
        raise SbagError(f"The board holds {MOST_SETS} sets, and this step has {len(mix)}.")
    return mix


def _slack(text: str) -> Fraction:
    slack = parse_number(text, "A number is needed")
    if slack < 0 or (100 * slack).denominator != 1 or "%" in text:
        raise SbagError("Write 0 or more, with two decimals at most.")
    return slack


def _customer(game: LessonGame, name: str) -> int:
    if not isinstance(game.game, Instance):
        raise SbagError("Only a market has customers.")
    return place_of(name, game.game.customer_names, "customer")


def _possible_panels(game: LessonGame) -> tuple[Panel, ...]:
    if isinstance(game.game, SecurityGame):
        return "meter", "targets", "replies"
    of_table: tuple[Panel, ...] = ("meter", "odds", "lines", "replies", "table")
    if isinstance(game.game, TableGame):
        return of_table
    return *of_table, "market", "fates", "campaigns"


def _check_clicks(game: LessonGame, scene: Scene) -> None:
    """Refuse clicks that the board could not follow with the payoffs that it holds."""
    own, clicks, data = game.game, scene.clicks, scene.board.data
    if not clicks:
        return
    picture = "market" if isinstance(own, Instance) else "table"
    if isinstance(own, SecurityGame):
        picture = "targets"
        if clicks != "reply":
            raise SbagError('In a security game, only "reply" can be clicked.')
    if clicks != "mix" and picture not in scene.shown:
        raise SbagError(f'There is nothing to click unless "{picture}" is shown.')
    if clicks == "set" and len(scene.mix) > 1:
        raise SbagError("The learner picks one set, so the step must start from one.")
    if clicks == "reply" and len(data["types"]) > 1:
        raise SbagError("The learner can reply only for a follower of one type.")
    if isinstance(own, Instance):
        if not data["complete"] or len(data["market"]["media"]) < len(own.media):
            raise SbagError("This market has too many sets to click. List a few under 'sets'.")
        if clicks == "reply" and (data["replyCount"] > ALL_KEPT or own.follower_caps):
            raise SbagError(f"The follower must have no caps, and {ALL_KEPT} replies at most.")
    elif clicks == "set" and len(scene.board.sets) > MOST_SETS:
        raise SbagError(f"A table of more than {MOST_SETS} rows has no rows to click.")
    if clicks == "payoffs":
        payoffs = (int(n) for e in data["replies"] for n in (*e["leader"], *e["follower"]))
        is_short = scene.board.unit == 100 and max(map(abs, payoffs)) <= 100 * _LARGEST_EDITED
        is_small = len(scene.board.sets) == len(scene.mix) == 2 and len(data["types"]) == 1
        if not (isinstance(own, TableGame) and is_short and is_small):
            raise SbagError(
                "A table to edit has two rows, one type of follower, and payoffs from "
                f"-{_LARGEST_EDITED} to {_LARGEST_EDITED} with two decimals at most."
            )
