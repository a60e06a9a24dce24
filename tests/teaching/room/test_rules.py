"""The rules of a room, with no server."""

import csv
import io
import json
import math
import time
from fractions import Fraction

import pandas as pd
import pytest

import sbag_core as sbag
from sbag_core.files.escape import read_cell
from sbag_core.files.native.samples import any_sample, game_names
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.teaching.room import limits, screens
from sbag_core.teaching.room.game import RoomGame
from sbag_core.teaching.room.room import PRETEND_CLASS, Room, Rooms

GAMES = {
    **{name: any_sample(name) for name in (*game_names(), "example-4.2", "example-4.4")},
    "florence": any_sample("florence"),
    "many replies": sbag.generate("typical", 14, 30, 90, leader_budget=2, follower_budget=2),
}
WHY_COMMIT = RoomGame(GAMES["why-commit"])


def token(number):
    return f"{number:032x}"


def room_of(players, game=WHY_COMMIT):
    room = Room("CODES", game, seed=1)
    for number in range(1, players + 1):
        room.join(token(number), f"Name {number}")
    return room


def do(room, *commands, **more):
    for command in commands:
        room.hear_teacher({"do": command, **more})


def commit(room, number, up):
    mix = {"sets": [0, 1], "weights": [str(up), str(100 - up)]}
    room.answer(token(number), room.round_id, mix)


def rows_of(room):
    rows = csv.DictReader(io.StringIO(room.csv.removeprefix("\ufeff")))
    return [{column: read_cell(cell) for column, cell in row.items()} for row in rows]


@pytest.mark.parametrize("name", GAMES)
def test_the_csv_of_a_pretend_class_holds_the_cores_values(name):
    game = GAMES[name]
    room = room_of(1, RoomGame(game))
    do(room, "pretend")
    commands = "lead reveal lead reveal follow reveal at-once reveal once reveal noisy reveal"
    for command in commands.split():
        if command == "once":
            do(room, "lead", sets=1)
        elif command == "noisy":
            do(room, "lead", noisy=bool(room.temperature()))
        else:
            do(room, command, sets=room.game.set_counts[-1])
        shown = screens.for_all(room, False), screens.for_all(room, True), screens.for_teacher(room)
        assert json.dumps([*shown, screens.for_player(room, token(1))], allow_nan=False)
    rows = [row for row in rows_of(room) if row["answer"]]
    assert len(rows) == 6 * PRETEND_CLASS and {row["pretend"] for row in rows} == {"yes"}
    with pytest.warns(sbag.ReadingWarning):
        fit = sbag.fit(game, pd.DataFrame(rows))
    assert fit.interval == pytest.approx(room.rounds[2].fit.interval)
    for row in rows[::3]:
        if row["kind"] == "at-once":
            continue
        if row["temperature"]:
            noisy = sbag.evaluate(game, row["answer"], temperature=row["temperature"]).noisy_value
            assert float(row["noisy_value"]) == pytest.approx(noisy)
        strategy = row["commitment"] or row["answer"]
        theory = sbag.evaluate(game, strategy, fractions=True)
        if row["kind"] == "lead":
            real = sbag.evaluate(game, strategy, response=row["best_response"], fractions=True)
            assert real.leader_value == theory.leader_value
        elif row["type"]:
            kind = game.type_names.index(row["type"])
            theory, replies = theory.responses[kind], [row["answer"]] * len(game.types)
            real = sbag.evaluate(game, strategy, response=replies, fractions=True).responses[kind]
        else:
            real = sbag.evaluate(game, strategy, response=row["answer"], fractions=True)
            assert not row["margin"] or float(row["margin"]) == pytest.approx(theory.margin)
        assert float(row["leader_value"]) == pytest.approx(real.leader_value)
        assert float(row["follower_value"]) == pytest.approx(real.follower_value)
        if row["kind"] == "follow":
            assert float(row["theory_value"]) == pytest.approx(theory.leader_value)
            given_up = theory.follower_value - real.follower_value
            assert float(row["given_up"]) == pytest.approx(given_up, abs=1e-9)


def test_nothing_that_is_sent_before_the_reveal_depends_on_an_answer_or_holds_an_outcome():
    game = RoomGame(GAMES["example-4.2"])
    seen = []
    for weight in (50, 13):
        room = room_of(2, game)
        do(room, "lead")
        room.answer(token(2), 1, {"sets": [1, 2], "weights": [str(weight), str(100 - weight)]})
        shared = screens.for_all(room, False)
        seen.append([shared, screens.for_player(room, token(1)), screens.for_all(room, True)])
    assert seen[0] == seen[1]
    assert (shared["scene"]["star"], shared["scene"]["marks"]) == (None, [])
    assert {n for reply in shared["board"]["replies"] for n in reply["leader"]} == {"0"}
    assert shared["scene"]["mix"]["weights"] == ["1", "0"]


def test_followers_answer_classmates_and_the_reveal_counts_their_ties():
    room = room_of(4)
    do(room, "lead")
    for number, up in enumerate([50, 50, 50, 20], 1):
        commit(room, number, up)
    do(room, "reveal", "follow")
    deals = {n: room.current.deal(room.players[token(n)]) for n in range(1, 5)}
    assert sorted(deal.leader.number for deal in deals.values()) == [1, 2, 3, 4]
    assert all(deal.leader.number != number for number, deal in deals.items())
    assert "Name" not in str(screens.for_player(room, token(1))["commitment"])
    at_ties = [number for number, deal in deals.items() if deal.margin == 0]
    for number in deals:
        room.answer(token(number), 2, int(number == at_ties[0]))
    do(room, "reveal")
    shown = screens.for_all(room, True)
    assert shown["text"] == (
        "3 of 4 followers best-responded. The leaders earned 1.93 on average, where the theory "
        "says 3.42. Of 3 who faced a tie, 1 broke it for the leader and 2 against."
    )
    assert shown["tables"][0]["rows"][1:] == [
        ["0, a tie", "3 of 3", "3.5", "2.17"],
        ["up to 0.6", "0 of 1", "3.2", "1.2"],
    ]


def test_a_second_follow_round_deals_everyone_another_classmates_commitment():
    room = room_of(4)
    do(room, "lead")
    for number in range(1, 5):
        commit(room, number, 20 * number)
    do(room, "reveal")
    for _ in range(3):
        do(room, "follow")
        for number in range(1, 5):
            room.answer(token(number), room.round_id, 0)
        do(room, "reveal")
    pairs = [(row["player"], row["leader"]) for row in rows_of(room) if row["kind"] == "follow"]
    assert sorted(pairs) == [(a, b) for a in "1234" for b in "1234" if a != b]


def test_a_latecomer_is_dealt_once_and_the_last_rounds_dots_stay_faintly():
    room = room_of(2)
    do(room, "lead")
    commit(room, 1, 10)
    do(room, "reveal", "lead")
    commit(room, 1, 20)
    commit(room, 1, 30)
    do(room, "reveal")
    dots = screens.for_all(room, True)["scene"]["dots"]
    assert [(dot["mix"]["weights"], dot["isFaint"]) for dot in dots] == [
        (["1", "9"], True),
        (["3", "7"], False),
    ]
    do(room, "follow")
    late = room.join(token(3))
    assert room.current.deal(late) is room.current.deal(late)
    assert room.current.deal(late).mix[(0,)] == Fraction(3, 10)


@pytest.mark.parametrize(
    "sent",
    [None, 1, {"sets": [0, 9], "weights": ["1", "1"]}, {"sets": [0], "weights": ["-1"]}],
)
def test_a_bad_answer_is_refused_and_the_last_one_stays(sent):
    room = room_of(1)
    do(room, "lead")
    commit(room, 1, 40)
    with pytest.raises(SbagError, match="not a mix"):
        room.answer(token(1), 1, sent)
    do(room, "reveal")
    assert rows_of(room)[0]["answer"] == "Up: 0.4, Down: 0.6"
    with pytest.raises(Refusal, match="after the round"):
        commit(room, 1, 50)


def test_a_set_that_is_not_on_offer_is_refused():
    room = room_of(1, RoomGame(GAMES["example-4.2"]))
    do(room, "lead")
    with pytest.raises(SbagError, match="does not offer"):
        room.answer(token(1), 1, {"sets": [3], "weights": ["1"]})


def test_nicknames_stay_text_and_off_the_projector():
    room = room_of(0)
    room.join(token(1), " =1+1\n\u202e\ud800<b> ")
    with pytest.raises(SbagError, match="already"):
        room.join(token(2), "=1+1 <B>")
    do(room, "lead")
    commit(room, 1, 40)
    do(room, "reveal")
    do(room, "switch", name="best", on=True)
    assert ",'=1+1 <b>," in room.csv
    assert "<b>" not in str([screens.for_teacher(room), screens.for_all(room, True)])
    do(room, "switch", name="names", on=True)
    assert screens.for_teacher(room)["best"] == [["1. Player 1 =1+1 <b>", "3.4"]]


def test_the_door_and_removal():
    room = room_of(2)
    do(room, "vote", question="Why?", choices=["So", "Thus"])
    room.answer(token(2), 1, 1)
    do(room, "remove", players=[2])
    with pytest.raises(Refusal, match="cannot join"):
        room.join(token(2))
    do(room, "switch", name="door", on=False)
    with pytest.raises(Refusal, match="door is closed"):
        room.join(token(3))
    assert room.join(token(1)).number == 1
    do(room, "reveal")
    assert screens.for_all(room, False)["text"] == "Nobody answered."


def test_the_limits_of_a_room():
    room = room_of(0)
    with pytest.raises(Refusal, match="24 characters"):
        room.join(token(0), "x" * 25)
    names = {room.join(token(number)).nickname for number in range(limits.MOST_PLAYERS)}
    assert len(names) == limits.MOST_PLAYERS
    with pytest.raises(Refusal, match="full"):
        room.join(token(10**6))
    for question, choices in [("?" * 201, "ab"), ("?", "abcdefg"), ("?", ["a" * 61, "b"])]:
        with pytest.raises(SbagError, match=r"characters|2 to 6"):
            do(room, "vote", question=question, choices=list(choices))
    do(room, *["lead", "reveal"] * limits.MOST_ROUNDS)
    with pytest.raises(Refusal, match="40 rounds"):
        do(room, "lead")


def test_the_limit_on_rooms_and_the_end_of_an_idle_one():
    rooms = Rooms()
    first, *_ = (rooms.open(WHY_COMMIT) for _ in range(limits.MOST_ROOMS))
    with pytest.raises(Refusal, match="20 rooms"):
        rooms.open(WHY_COMMIT)
    first.teacher_seen -= 3600 * limits.IDLE_HOURS + 1
    assert rooms.open(WHY_COMMIT) and first.has_ended


def test_wrong_codes_shut_out_an_address_for_a_minute_but_not_its_players(monkeypatch):
    rooms = Rooms()
    room = rooms.open(WHY_COMMIT)
    room.join(token(1))
    for _ in range(limits.MOST_WRONG_CODES):
        with pytest.raises(Refusal, match="No room"):
            rooms.for_phone("AAAAA", token(2), "here")
    with pytest.raises(Refusal, match="Too many wrong codes"):
        rooms.for_phone(room.code, token(2), "here")
    assert rooms.for_phone(room.code, token(1), "here") is room
    assert rooms.for_phone(room.code.lower(), token(2), "there") is room
    later = time.monotonic() + 61
    monkeypatch.setattr(time, "monotonic", lambda: later)
    assert rooms.for_phone(room.code, token(2), "here") is room


def test_a_round_is_cancelled_and_a_removal_undone():
    room = room_of(3)
    do(room, "lead")
    commit(room, 1, 10)
    do(room, "cancel", "lead")
    assert (len(room.rounds), room.current.answers) == (1, {})
    with pytest.raises(Refusal, match="after the round"):
        room.answer(token(1), 1, {"sets": [0], "weights": ["1"]})
    for number in (1, 2, 3):
        commit(room, number, 40 if number < 3 else 10)
    do(room, "remove", players=[2, 3])
    assert screens.for_player(room, token(2)) == {"player": None, "isRemoved": True}
    do(room, "undo")
    do(room, "switch", name="best", on=True)
    do(room, "end")
    assert [row["leader_value"] for row in rows_of(room)] == ["3.4", "3.4", "3.1"]
    ranks = [who for who, _ in screens.for_teacher(room)["best"]]
    assert ranks == ["1. Player 1", "1. Player 2", "3. Player 3"]


def test_pretend_players_neither_linger_nor_count_in_a_real_fit():
    room = room_of(3)
    do(room, "pretend", "lead")
    for number in (1, 2, 3):
        commit(room, number, 20)
    do(room, "reveal", "follow", "reveal")
    assert "really plays at 0.2" in screens.for_all(room, True)["more"]
    do(room, "remove", players=list(range(4, 100)))
    do(room, "follow")
    for number, reply in ((1, 0), (2, 1), (3, 1)):
        assert room.current.deal(room.players[token(number)]).leader.number <= 3
        room.answer(token(number), room.round_id, reply)
    do(room, "reveal")
    # One in three chose a reply that was 0.6 behind.
    assert room.temperature() == pytest.approx(0.6 / math.log(2))
    do(room, "lead", noisy=True)
    commit(room, 1, 20)
    do(room, "reveal")
    assert screens.for_player(room, token(1))["verdict"] == "Your commitment earns 2.533."


def test_a_vote_shows_the_game_and_another_game_clears_the_reveal():
    room = room_of(1)
    do(room, "lead", "reveal")
    room.game = RoomGame(GAMES["example-4.2"].with_budgets(1, 2))
    assert screens.for_all(room, True) is None
    assert screens.for_teacher(room)["game"]["name"] == "Example 4.2 (budgets 1 and 2)"
    do(room, "vote", question="Mix?", choices=["Yes", "No"])
    shown = screens.for_all(room, True)
    assert shown["scene"]["panels"] == ["market"]
    assert "may buy 1 medium, and the follower 2 media" in shown["text"]


def test_with_types_the_two_values_of_the_theory_are_told_apart():
    room = room_of(1, RoomGame(GAMES["two-smugglers"]))
    do(room, "lead")
    room.answer(token(1), 1, {"sets": [0, 1], "weights": ["1", "1"]})
    first = room.current.answers[room.players[token(1)]].leader_value
    do(room, "reveal", "follow")
    room.answer(token(1), 2, 0)
    do(room, "reveal")
    ending = f", whom it met. Over all types, it says {room.game.say(first)}."
    assert screens.for_player(room, token(1))["verdict"].endswith(ending)


def test_a_margin_that_the_board_cannot_see_is_not_called_harmless():
    replies = room_of(0).game.replies({(0,): Fraction(1)}, 0)
    assert (replies.margin(), replies._replace(has_all=False).margin()) == (math.inf, None)


def test_cournot_stands_beside_stackelberg():
    room = room_of(4, RoomGame(GAMES["duopoly"]))
    do(room, "at-once")
    # The leaders make 4 and 6, and the followers 4 and 3.
    for number, choice in ((1, 1), (2, 4), (3, 3), (4, 2)):
        room.answer(token(number), 1, choice)
    do(room, "reveal")
    assert [row["leader_value"] for row in rows_of(room)] == ["18.0", "14.0", "15.0", "19.0"]
    assert "With Make 4, you earn 12 on average" in screens.for_player(room, token(2))["verdict"]
    do(room, "lead", sets=1)
    room.answer(token(1), 2, 3)
    do(room, "reveal")
    at_once, first = screens.for_all(room, True)["columns"]
    assert at_once["text"] == (
        "The leaders earned 16.5 on average, and the followers 12. A Nash equilibrium gives the "
        "leader 16."
    )
    assert "earned 18 on average, and the followers 9. The best pure value is 18" in first["text"]
    assert [own["counts"] for own in first["tallies"]] == [[0, 0, 0, 1, 0, 0], [0, 0, 1, 0, 0, 0]]
