"""The board on tables and security games, against the core."""

import random
from fractions import Fraction

import pytest
from playwright.sync_api import expect

import sbag_core as sbag
from sbag_core.analysis.geometry import regions
from sbag_core.solvers.referees import referee_of
from sbag_core.views.board.scene import Scene
from sbag_core.views.kinds import view_of
from tests.browser.board.bare import call, show

READ = """() => ({ value: board.value().join("/"), mix: board.mix(),
  played: board.outcome.profile.map((reply) => board.data.replies[reply].name) })"""


def random_game(dice):
    """Small payoffs of any sign, so that ties are common."""
    count, is_table, guards = dice.randint(2, 5), dice.random() < 0.5, dice.randint(1, 3)

    def numbers(length):
        return [dice.randint(-3, 3) for _ in range(length)]

    def one_type():
        if is_table:
            width = dice.randint(1, 4)
            return sbag.table_game(*([numbers(width) for _ in range(count)] for _ in range(2)))
        names = ("leader_covered", "leader_uncovered", "follower_covered", "follower_uncovered")
        return sbag.security_game(**{name: numbers(count) for name in names}, guards=guards)

    priors = dice.choice([[1], ["1/3", "2/3"], [0.5, 0.3, 0.2]])
    return sbag.with_types({f"t{k}": (prior, one_type()) for k, prior in enumerate(priors)})


def test_after_any_keys_the_board_shows_what_the_core_finds(page):
    for seed in range(40):
        dice = random.Random(seed)
        game = random_game(dice)
        board, slack = view_of(game).board(True), dice.choice([None, None, Fraction(1, 2)])
        mix = (
            dict.fromkeys(board.sets, Fraction(0)) | referee_of(game).read({game.options[0]: 1})[0]
        )
        show(page, Scene(board, mix, slack=slack))
        handles = page.get_by_role("slider")
        for _ in range(6):
            key = dice.choice(["PageUp", "PageDown", "ArrowLeft", "ArrowRight", "End", "Home"])
            handles.nth(dice.randrange(handles.count())).press(key)
            seen = call(page, READ, None)
            strategy = game.named(board.read_mix(seen["mix"]))
            core = sbag.evaluate(game, strategy, fractions=True, slack=slack or 0)
            expected = (core.leader_value, core.played)
            if slack:
                expected = (core.worst_value, core.worst_response)
            assert (Fraction(seen["value"]), tuple(seen["played"])) == expected, seed


def test_the_top_of_the_curve_or_the_triangle_is_the_optimum(page):
    corners = """() => (board.sets.length === 2
        ? [board.panels.odds.picture.line.highest()]
        : board.panels.odds.picture.corners.map((mix) => board.payoffs.value(mix))
      ).map((value) => value.join("/"))"""
    games = (random_game(random.Random(seed)) for seed in range(100))
    small = [game for game in games if len(getattr(game, "rows", "none")) <= 3]
    assert len(small) > 15
    for game in small:
        board = view_of(game).board(True)
        show(page, Scene(board, dict.fromkeys(board.sets, Fraction(1, len(board.sets)))))
        top = max(map(Fraction, call(page, corners, None)))
        assert top == sbag.solve(game, fractions=True).leader_value


def test_the_boards_regions_are_exactly_those_of_the_still_figures(page):
    """The board cuts up its own curve and triangle, since a course file cannot ask Python."""
    cut = """([data, sets]) => {
      const payoffs = new PayoffTable(data, sets, null);
      const line = sets.length === 2 && new MixLine(payoffs, payoffs.pure(0), payoffs.pure(1));
      const parts = line ? line.pieces.map(({ profile, from, to }) =>
        ({ profile, corners: [line.at(from), line.at(to)] })) : regions(payoffs);
      return parts.map(({ profile, corners }) => [
        profile.map((reply, type) => payoffs.repliesOf[type].indexOf(reply)),
        corners.map((mix) => mix.map((weight) => `${weight}/${sum(mix)}`))]);
    }"""
    games = (random_game(random.Random(seed)) for seed in range(200))
    small = [game for game in games if len(getattr(game, "rows", "none")) <= 3]
    assert len(small) > 30
    for game in small:
        board = view_of(game).board(True)
        drawn = {
            tuple(profile): {tuple(map(Fraction, corner)) for corner in corners}
            for profile, corners in call(page, cut, [board.data, [*range(len(board.sets))]])
        }
        assert drawn == {part.profile: set(part.corners) for part in regions(board.types)}


def test_the_optimum_levels_the_bars_and_a_drag_moves_the_attacker(page):
    worth = [30, 20, 10]
    game = sbag.security_game(
        leader_covered=[0] * 3,
        leader_uncovered=[-n for n in worth],
        follower_covered=[0] * 3,
        follower_uncovered=worth,
        targets=["Gate", "Pier", "Dock"],
    )
    show(page, Scene(view_of(game).board(False), referee_of(game).read("Gate: 0")[0]))
    attacked = page.locator(".target-row:has(.played) .name")
    expect(attacked).to_have_text("Gate")
    for place, coverage, target in ((0, 0.6, "Pier"), (1, 0.4, "Gate")):
        rail = page.locator(".track .rail").nth(place).bounding_box()
        page.mouse.click(rail["x"] + coverage * rail["width"] + 1, rail["y"])
        expect(attacked).to_have_text(target)
    expect(page.get_by_role("status")).to_contain_text("-12")
    lengths = page.locator(".attack .bar").evaluate_all("bars => bars.map((b) => b.style.width)")
    assert lengths[0] == lengths[1] != lengths[2]
    # With no guard idle, the others give way.
    page.get_by_role("slider", name="Coverage of Dock").press("End")
    expect(page.locator(".targets .weight")).to_have_text(["0", "0", "1"])


@pytest.mark.parametrize("name", ["market-entry", "two-smugglers"])
def test_play_serves_a_game(open_app, name):
    app = open_app(f"play?sample={name}").tap("Show the optimum").click("Take me there")
    status, game = app.page.locator(".board").get_by_role("status"), sbag.load(name)
    expect(status).to_have_text(f"Leader's value {sbag.solve(game).leader_value:g}")
    app.page.locator(".board").get_by_role("slider").first.press("End")
    value = sbag.evaluate(game, {game.options[0]: 1}).leader_value
    app.settle().reload()
    expect(status).to_have_text(f"Leader's value {value:g}")
