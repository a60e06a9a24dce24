"""The board's weighted sums against the core, on a page that holds nothing else."""

import itertools
import random
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

import sbag_core as sbag
from sbag_core.model.market.tabulate import tabulate
from sbag_core.model.strategy import label
from sbag_core.solvers.follower.best_response import reply_payoffs
from sbag_core.solvers.rational.simplex import maximise
from sbag_core.solvers.referees import referee_of
from sbag_core.views.board.scene import Scene
from sbag_core.views.board.tables import USUAL, market_board
from sbag_core.views.kinds import view_of
from tests.browser.board.bare import call
from tests.games import FULL, small_game

READ = """([data, scenes]) => scenes.map((scene) => {
  show(data, scene);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const texts = (selector) => all(selector).map((part) => part.textContent);
  const { profile: [reply], follower, scale } = board.outcome;
  const { barWidth } = board.panels.market.drawing;
  return {
    reply: document.querySelector(".reply.played:not([hidden])").title,
    shown: [...texts(".status b"), ...texts(".reply.played:not([hidden]) b")],
    exact: [board.value().join("/"), `${follower[reply]}/${scale}`],
    listed: texts(".reply:not([hidden]) b").map(Number).sort((a, b) => b - a),
    kept: all(".row .kept").map((bar) => bar.getAttribute("width") / barWidth),
  };
})"""


def some_sets(market, dice, count):
    rule = market.constraints.leader
    sets = [rule.unpad(row) for row in rule.sets()]
    return dice.sample(sets, min(count, len(sets)))


def positions(table, dice, count):
    """Random mixes, and the exact ties on the way from each to a set that gets another reply."""
    while True:
        parts = [Fraction(dice.choice([0, 1, 1, 2, 3, dice.randrange(100)])) for _ in table.choices]
        if not any(parts):
            continue
        start = np.array(parts) / sum(parts)
        found = [start]
        for end in np.eye(len(start), dtype=int):
            first, last = (table.follower.dot(mix).argmax() for mix in (start, end))
            lead = table.follower[first] - table.follower[last]
            if lead @ start > 0 > lead @ end:
                found.append(start + (end - start) * (lead @ start) / (lead @ (start - end)))
        for weights in found:
            yield dict(zip(table.choices, weights, strict=True))
            if not (count := count - 1):
                return


def compare(page, market, sets, dice, count, slack=None, also=()):
    """Returns how many of the positions were ties."""
    table, board, ties = tabulate(market, sets), market_board(market, False, sets), 0
    mixes = [*also, *positions(table, dice, count)]
    scenes = [Scene(board, mix, slack=slack).to_dict() for mix in mixes]
    readings = call(page, READ, [board.data, scenes])
    for mix, seen in zip(mixes, readings, strict=True):
        payoffs = reply_payoffs(table, mix)
        place = payoffs.best() if slack is None else payoffs.worst(slack)
        values = [payoffs.leader[place], payoffs.follower[place]]
        assert seen["reply"] == label(market.names(payoffs.replies[place]))
        assert list(map(Fraction, seen["exact"])) == values
        assert list(map(float, seen["shown"])) == pytest.approx(list(map(float, values)), rel=6e-6)
        ties += (payoffs.behind == 0).sum() > 1
        if slack is None and (payoffs.behind == 0).sum() <= 5:
            first = sorted(map(float, payoffs.follower), reverse=True)[:5]
            assert seen["listed"] == pytest.approx(first, rel=6e-6)
    if slack is None and len(market.customers) <= 20:
        named = {market.names(chosen): weight for chosen, weight in mixes[-1].items()}
        kept = [float(fate.kept) for fate in sbag.evaluate(market, named, fractions=True).customers]
        assert readings[-1]["kept"] == pytest.approx(kept, abs=1e-7)
    return ties


@pytest.mark.parametrize("name", sbag.sample_names())
def test_500_positions_on_every_sample(page, name):
    market, dice = sbag.load(name), random.Random(name)
    optimum = market.read_mix(sbag.solve(market, fractions=True).strategy)[0]
    # One set for each reply that is ever best, so that there are ties to find.
    whole = tabulate(market)
    rivals = list(dict(zip(whole.follower.argmax(axis=0), whole.choices, strict=True)).values())
    ties = 0
    for count in (2, 3, 3, 5, 8):
        sets = [*dice.sample(rivals, min(len(rivals), 2)), *some_sets(market, dice, count)]
        ties += compare(page, market, list(dict.fromkeys(sets))[:count], dice, 100)
    compare(page, market, list(optimum), dice, 1, also=[optimum])
    assert ties or len(rivals) == 1


def test_awkward_games_with_and_without_a_slack(page):
    for seed in range(600 if FULL else 60):
        market, dice = sbag.from_dict(small_game(seed)), random.Random(seed)
        if market.media and market.customers:
            slack = dice.choice([None, None, Fraction(0), Fraction(1, 4)])
            compare(page, market, some_sets(market, dice, 2 if slack else 3), dice, 8, slack)


def test_a_market_too_large_for_fractions(page):
    market = sbag.generate("hard", 12, 4000, leader_budget=2, follower_budget=2)
    optimum, dice = sbag.solve(market), random.Random(0)
    sets = list(dict.fromkeys([*market.read_mix(optimum.strategy)[0], (0, 1), (2, 3)]))
    board = market_board(market, False, sets)
    assert board.data["tie"] != "0"
    for _ in range(10):
        parts = [dice.randrange(1, 9) for _ in sets]
        mix = {chosen: Fraction(part, sum(parts)) for chosen, part in zip(sets, parts, strict=True)}
        (seen,) = call(page, READ, [board.data, [Scene(board, mix).to_dict()]])
        core = sbag.evaluate(market, {market.names(s): weight for s, weight in mix.items()})
        assert seen["reply"] == label(core.response)
        assert float(Fraction(seen["exact"][0])) == pytest.approx(core.leader_value, rel=1e-9)


def test_the_regions_tile_the_triangle_and_hold_their_replies(page):
    for seed in range(80):
        market = sbag.from_dict(small_game(seed))
        sets = some_sets(market, random.Random(seed), 3)
        if len(sets) < 3 or not market.customers:
            continue
        board, table, area = market_board(market, False, sets), tabulate(market, sets), 0
        regions = call(
            page,
            """([data, sets]) => regions(new PayoffTable(data, sets, null)).map((region) =>
              [region.profile[0],
                region.corners.map((mix) => mix.map((w) => `${w}/${sum(mix)}`))])""",
            [board.data, list(map(board.sets.index, sets))],
        )
        for reply, texts in regions:
            corners = np.array([list(map(Fraction, corner)) for corner in texts])
            x, y = corners[:, 0], corners[:, 1]
            area += abs(x @ np.roll(y, 1) - y @ np.roll(x, 1))
            middle = dict(zip(sets, corners.sum(axis=0) / len(corners), strict=True))
            assert table.replies[reply_payoffs(table, middle).best()] == board.replies[0][reply]
        assert area == 1


def test_the_top_of_the_curve_is_the_optimum_of_any_edited_table(page):
    dice = random.Random(0)
    for _ in range(150 if FULL else 50):
        leader, follower = np.reshape([Fraction(dice.randrange(5)) for _ in range(8)], (2, 2, 2))
        board = view_of(sbag.table_game(leader.T, follower.T)).board(False)
        scene = Scene(board, {(0,): Fraction(1), (1,): Fraction(0)}, ("odds", "table"), "payoffs")
        marks = call(
            page,
            "given => (show(...given), board.marks().map((mark) => mark.value.join('/')))",
            [board.data, scene.to_dict()],
        )
        pure = max(
            leader[reply, row]
            for reply, row in itertools.product((0, 1), repeat=2)
            if follower[reply, row] == follower[:, row].max()
        )
        cases = (maximise(leader[[reply]], follower[reply] - follower) for reply in (0, 1))
        assert list(map(Fraction, marks)) == [pure, max(case.value for case in cases if case)]


@pytest.mark.parametrize(("trials", "chance"), [(9, 0.3), (40, 0.9), (10**6, 4e-4), (10**12, 0.5)])
def test_a_draw_is_binomial(page, trials, chance):
    script = "([n, p]) => Array.from({ length: 4000 }, () => drawBinomial(n, p))"
    draws, law = np.array(call(page, script, [trials, chance])), stats.binom(trials, chance)
    for cut in law.ppf([0.02, 0.2, 0.5, 0.8, 0.98]):
        assert (draws <= cut).mean() == pytest.approx(law.cdf(cut), abs=0.03)


RUNS = """([data, scene]) => {
  show(data, scene);
  return Array.from({ length: 400 }, () => {
    const run = new CampaignRun(board, data.market);
    for (let count = 0; count < 50; count++) run.play();
    return [run.means.at(-1), run.halfBand(50)];
  });
}"""


@pytest.mark.parametrize(
    "market",
    [
        sbag.from_arrays([[0.0004], [0.00041]], [[0.5], [0.5]], sizes=[10**6]),
        sbag.from_arrays([[0.5, 0.1], [0.3, 0.9]], [[0.5, 0.5], [0, 0]], sizes=[2.5, 0.001]),
        sbag.load("coffee-war"),
        sbag.generate("typical", 6, 300, 900),
    ],
    ids=["a rare event in a large segment", "sizes that are not whole", "segments", "groups"],
)
def test_the_mean_of_campaigns_lies_in_its_band_19_times_in_20(page, market):
    mix = {(0,): Fraction(1, 3), (1,): Fraction(2, 3)}
    board = market_board(market, False, list(mix))
    scene = Scene(board, mix, (*USUAL, "campaigns"))
    means, halves = np.array(call(page, RUNS, [board.data, scene.to_dict()])).T
    value = sbag.evaluate(market, {market.names(s): w for s, w in mix.items()}).leader_value
    assert 0.91 < (abs(means - value) <= halves).mean() < 0.985
    assert means.mean() == pytest.approx(value, abs=halves[0] / 10)


def test_the_weights_on_show_give_the_value_on_show_when_typed_back(page):
    market = sbag.generate("hard", 12, 600, 1500, seed=0, leader_budget=2, follower_budget=1)
    mix = market.read_mix(referee_of(market).printed(sbag.solve(market)).text)[0]
    board = market_board(market, False, list(mix))
    read = """(given) => (show(...given), [".status b", ".to-copy code"].map(
      (part) => document.querySelector(part).textContent))"""
    for turn in (mix, dict(zip(mix, (Fraction(50, 101), Fraction(51, 101)), strict=True))):
        value, typed = call(page, read, [board.data, Scene(board, turn).to_dict()])
        assert market.read_mix(typed)[0] == turn
        assert f"{sbag.evaluate(market, typed).leader_value:g}" == value
