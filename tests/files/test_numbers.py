"""A number has one reading, in files, grids, pastes, flags and Python."""

from fractions import Fraction

import pytest

import sbag_core as sbag
from sbag_core.analysis import Parameter
from sbag_core.cli.main import build_parser
from sbag_core.files.editing import game_cells
from sbag_core.files.editing.market_cells import apply_edit
from sbag_core.files.editing.pasting import paste_rows
from sbag_core.files.escape import csv_bytes, read_cell
from sbag_core.model import parse_count, read_number
from tests.files.reading import FILL, read

MARKET = sbag.load("example-4.2")


def on_the_canvas(typed):
    edit = {"op": "change", "side": "customer", "name": "v1", "to": {"size": typed}}
    market, problems = apply_edit(MARKET, edit)
    if problems:
        raise sbag.SbagError(problems[0])
    return market.customers[0].size


def in_a_games_grid(typed):
    game = game_cells.blank_security_game()
    cells = game_cells.payoff_cells(game, 0)
    game, refused = cells.taken(game, [["Bank", "0", "0", "0", typed]])
    for reason in refused.values():
        raise sbag.SbagError(reason)
    return game.types[0].follower_uncovered[0]


PLACES = [
    on_the_canvas,
    in_a_games_grid,
    lambda typed: paste_rows(MARKET, "customers", f"v1\t{typed}").market.customers[0].size,
    lambda typed: read(f'medium,customer,size\na,b,"{typed}"', **FILL).total_size,
    lambda typed: sbag.table_game([[typed]], [[0]]).types[0].leader[0][0],
    lambda typed: sbag.evaluate(MARKET, "u1", slack=typed, fractions=True).slack,
]


@pytest.mark.parametrize("place", PLACES)
def test_every_place_reads_a_number_alike(place):
    for typed, number in {
        "1,200,000": 1_200_000,
        "1.200,5": Fraction(2401, 2),
        "1,200.5": Fraction(2401, 2),
        "12\u202f000": 12_000,
        "12'000": 12_000,
        "0,125": Fraction(1, 8),
        "12,5": Fraction(25, 2),
        "1.125": Fraction(9, 8),
    }.items():
        assert place(typed) == number, typed
    with pytest.raises(sbag.SbagError, match="'12,000' could be 12000 or 12"):
        place("12,000")


def test_a_price_with_two_readings_is_asked_about():
    with pytest.raises(sbag.SbagError, match=r"'u1': '1,500' could be 1500 or 1\.5"):
        sbag.with_prices(MARKET, {"u1": "1,500"}, leader_money=1000, follower_money=1)


def test_what_a_number_is_for_can_settle_its_comma():
    assert parse_count("1,000", "") == 1000
    assert MARKET.replace(p="1,000").edges[0].p == 1


@pytest.mark.parametrize("dash", "-\u2010\u2011\u2012\u2013\u2014\u2212")
def test_a_dash_is_a_minus(dash):
    assert read_number(f"{dash}1e{dash}2") == Fraction(-1, 100)


def test_flags_read_numbers_alike(capsys):
    parse = build_parser().parse_args
    flags = parse(["solve", "x", "--time-limit", "0,5", "--seed", "1,000"])
    assert (flags.time_limit, flags.seed) == (0.5, 1000)
    for flag, words in (("--time-limit=1,500", "1500 or 1.5"), ("--seed=2.5", "invalid int")):
        with pytest.raises(SystemExit):
            parse(["solve", "x", flag])
        assert words in capsys.readouterr().err


@pytest.mark.parametrize("name", ["coffee-war", "harbour-patrol"])
def test_a_slack_in_per_cent_means_in_what_if_what_it_means_to_a_solver(name):
    game = sbag.load(name)
    slack = sbag.solve(game, slack="10%", fractions=True).slack
    assert Parameter("slack").read(game, "10%") == slack != Fraction(1, 10)


def test_a_negative_number_is_no_formula():
    cells = ["-2.8", "-1/3", "-1e-05", "-2+A1", "-x"]
    assert csv_bytes([cells]).decode("utf-8-sig") == "-2.8,-1/3,-1e-05,'-2+A1,'-x\r\n"
    assert read_cell("'-2.8") == "-2.8"
