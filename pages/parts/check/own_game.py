"""Check by hand, for a table game or a security game."""

from fractions import Fraction

import streamlit as st

from pages.parts.board import live
from pages.parts.check import strategy_entry, views
from pages.parts.state import settings
from pages.parts.state.visitor import current_visitor
from pages.parts.widgets import controls, jobs, results, say
from sbag_core.analysis import judge_game, printed_plan
from sbag_core.jobs import games
from sbag_core.model import (
    GameSolution,
    Names,
    OwnGame,
    SbagError,
    SecurityGame,
    count_choices,
    count_profiles,
    write_mix,
)
from sbag_core.solvers import as_asked, evaluate
from sbag_core.views import (
    NumberStyle,
    as_one_table,
    board_reply,
    game_proof,
    game_sums,
    game_tables,
    has_level_proof,
    optimum_mark,
    solution_mix,
)

_MOST_REPLIES = 100
_QUICK_CELLS = 64
"""Of the game as one table, whose Nash equilibria and proof are then found at once."""


def show(game: OwnGame) -> None:
    visitor = current_visitor()
    with st.sidebar:
        strategy_entry.result_upload(game)
    with st.container():
        optimum = as_asked(results.solve_game(game, fractions=True), visitor.fractions)
    left, middle, right = st.columns([8, 5, 11], gap="small")
    with left:
        how = (
            "Each target with its coverage"
            if isinstance(game, SecurityGame)
            else "Each row with its weight"
        )
        example = write_mix(dict.fromkeys(game.options[:2], Fraction(1, len(game.options[:2]))))
        text = strategy_entry.typed(printed_plan(optimum), say.literal(f"{how}, as in {example}."))
        try:
            played = evaluate(game, text, fractions=visitor.fractions)
        except SbagError as error:
            strategy_entry.refuse(error)
            return
    with middle:
        if forced := _forced_reply(played):
            played = evaluate(game, text, response=forced, fractions=visitor.fractions)
    with right, st.container(key=f"{live.AFTER_MOVE}-values"):
        views.values(played, optimum)
    views.verdict(judge_game(game, played, optimum), played.notes)

    view, style = views.chosen(), NumberStyle(visitor.fractions)
    is_heavy = count_choices(game) * count_profiles(game) > _QUICK_CELLS
    if view == "sums":
        _sums(played, optimum, style)
    elif view == "payoffs":
        say.blocks(game_tables(game, style))
    elif view == "proof":
        _proof(game, style, is_heavy)
    elif view == "commitment":
        views.show_worth(jobs.compute(games.worth, optimum, heavy=is_heavy))
    else:
        views.offer_report(game, played, optimum)


def _forced_reply(played: GameSolution) -> Names:
    """Return each type's reply if one of them is forced, or else nothing."""
    game, others = played.game, {}
    for kind, who in enumerate(game.type_names):
        for reply in game.replies(kind)[:_MOST_REPLIES]:
            title = f"Force {reply}" if len(game.types) == 1 else f"Force {reply} on {who}"
            others[title] = (*played.played[:kind], reply, *played.played[kind + 1 :])
    options = {"": "Its best response"} | {title: title for title in others}
    return others.get(controls.select("The follower plays", settings.REPLY, options), ())


def _sums(played: GameSolution, optimum: GameSolution, style: NumberStyle) -> None:
    left, right = st.columns([13, 8], gap="medium")
    with left:
        game = played.game
        reply = board_reply(game, played.played)
        live.show(
            game,
            solution_mix(game, played),
            forced=reply if played.is_forced else None,
            played=reply,
            marks=(optimum_mark(optimum),),
            # The star promises the optimum, which a forced reply need not leave.
            star=None if played.is_forced else solution_mix(game, optimum),
        )
    with right, st.container(key=f"{live.AFTER_MOVE}-sums", height=480, border=False):
        say.blocks(game_sums(played.game, played, style))


def _proof(game: OwnGame, style: NumberStyle, is_heavy: bool) -> None:
    if has_level_proof(game):
        say.blocks(game_proof(game, style))
        return
    try:
        proof = jobs.compute(games.proved, game, heavy=is_heavy)
    except SbagError as error:
        say.info(f"{error} The sums and what commitment is worth still work here.")
        return
    say.blocks(as_one_table(game))
    views.show_proof(proof)
