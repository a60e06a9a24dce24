"""A seeded random walk. After each move, all that is shown or saved is the core's for the controls.

The walker knows only what it did and what the controls read, never the app's own state.
"""

import json
import random
import re
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from urllib.parse import urlparse

import pytest
from playwright.sync_api import expect

import sbag_core as sbag
from sbag_core.files import json_format
from sbag_core.model.basics.numbers import decimal, show
from sbag_core.model.notation import write_mix
from sbag_core.solvers.referees import referee_of
from sbag_core.solvers.registry import SOLVERS
from sbag_core.teaching.lessons.catalogue import LESSONS, steps_of
from sbag_core.views.explain.sentences import standing
from sbag_core.views.kinds import view_of
from tests.games import FULL

SAMPLES = ["example-4.1", "example-4.2", "example-4.4", "one-of-each"]
TOO_BIG_FOR_A_LINK = sbag.generate("typical", 5, 500, 1500)
PAGES = {
    "Explore": ("", []),
    "Play": ("play", []),
    "Build": ("build", ["Draw", "Tables", "Save"]),
    "Lessons": ("lessons", []),
    "Check by hand": ("check", ["Board and sums", "Proof", "Download"]),
    "Algorithms": ("algorithms", []),
    "Experiments": ("experiments", []),
}
WITH_SOLVER = ("Explore", "Build", "Algorithms")
USABLE = ["exact", "best-pure", "greedy", "heuristic"]
FIRST_STEP = next(iter(LESSONS)), 1
QUICK_SEED = 288
"""Its short walk opens every page and makes every move."""


class NotHere(Exception):
    """The move is not possible on this screen."""


class Walker:
    def __init__(self, app, seed):
        self.app, self.random = app, random.Random(seed)
        self.markets = [sbag.load("example-4.2")]
        self.solver, self.fractions, self.strategy = "exact", False, None
        self.places = [("Explore", None)]
        self.view = None
        """The view that was chosen last, which all pages share."""
        self.uses = Counter()
        self.step = FIRST_STEP
        """A lesson and a step of it. On Lessons, a place holds this in place of the view."""

    @property
    def market(self):
        return self.markets[-1]

    @property
    def page(self):
        return self.places[-1][0]

    def shown_view(self):
        views = PAGES[self.page][1]
        return self.view if self.view in views else next(iter(views), None)

    def change(self, market):
        if market != self.market:
            self.markets.append(market)

    def choose(self, options):
        """Favours what has been used least, so that a short walk gets everywhere."""
        weights = [1 / (1 + self.uses[option]) ** 2 for option in options]
        return self.random.choices(options, weights)[0]

    def needs_market_controls(self):
        if self.page == "Lessons":
            raise NotHere

    # The moves

    def choose_sample(self):
        self.needs_market_controls()
        market = sbag.load(self.random.choice(SAMPLES))
        if market == self.market:
            raise NotHere
        self.app.choose("Game", market.name)
        self.change(market)
        self.strategy = None

    def upload(self):
        if self.page != "Explore":
            raise NotHere
        self.app.upload("big.json", json_format.write(TOO_BIG_FOR_A_LINK))
        self.change(TOO_BIG_FOR_A_LINK)
        self.strategy = None

    def slide(self):
        self.needs_market_controls()
        player = self.random.choice(["leader", "follower"])
        budget = getattr(self.market, f"{player}_budget")
        step = 1 if budget < 2 else -1
        self.app.slide(f"{player}-budget", step)
        self.change(self.market.with_budgets(**{player: budget + step}))

    def undo(self):
        self.needs_market_controls()
        if len(self.markets) == 1 or self.strategy:
            raise NotHere
        self.app.click("Undo")
        self.markets.pop()

    def choose_solver(self):
        if self.page not in WITH_SOLVER:
            raise NotHere
        self.solver = self.random.choice(USABLE)
        self.app.choose("Solver", SOLVERS[self.solver].title)

    def toggle_fractions(self):
        self.fractions = not self.fractions
        self.app.tap("Exact fractions")

    def type_strategy(self):
        if self.page != "Check by hand":
            raise NotHere
        one, other = self.random.sample(self.market.media_names, 2)
        self.strategy = write_mix({(one,): 0.25, (other,): 0.75})
        self.app.type("The leader's strategy", self.strategy)

    def visit(self):
        page = self.choose([title for title in PAGES if title != self.page])
        self.app.visit(page)
        self.places.append((page, self.step if page == "Lessons" else self.view))

    def choose_lesson(self):
        lesson = self.random.choice([key for key in LESSONS if key != self.step[0]])
        if self.page != "Lessons":
            self.app.visit("Lessons")
            self.places.append(("Lessons", self.step))
        self.app.part("lesson").get_by_text(LESSONS[lesson].title).click()
        self.app.settle()
        self.step = lesson, 1
        self.places.append(("Lessons", self.step))

    def next_step(self):
        lesson, number = self.step
        if self.page != "Lessons" or number == len(steps_of(lesson, self.fractions)):
            raise NotHere
        self.app.click("Next step")
        self.step = lesson, number + 1
        self.places.append(("Lessons", self.step))

    def switch_view(self):
        views = [view for view in PAGES[self.page][1] if view != self.shown_view()]
        if not views:
            raise NotHere
        self.view = self.random.choice(views)
        self.app.tap(self.view)
        self.places.append((self.page, self.view))

    def back(self):
        if len(self.places) == 1:
            raise NotHere
        self.app.back()
        self.places.pop()
        if self.page == "Lessons":
            self.step = self.places[-1][1]
        else:
            self.view = self.places[-1][1]

    def reload(self):
        self.app.reload()
        if self.page != "Lessons":
            self.step = FIRST_STEP

    def move(self):
        moves = [self.choose_sample, self.upload, self.slide, self.undo, self.choose_solver]
        moves += [self.toggle_fractions, self.type_strategy, self.visit, self.visit, self.visit]
        moves += [self.switch_view, self.back, self.reload, self.choose_lesson, self.next_step]
        while True:
            with suppress(NotHere):
                move = self.choose(moves)
                move()
                self.uses[move] += 1
                return move.__name__

    # The checks

    def written(self, number):
        return show(number) if self.fractions else decimal(number)

    def reads(self, solution):
        self.app.reads(self.written(solution.leader_value), self.written(solution.follower_value))

    def bars(self, key):
        """The lengths of a chart's first row of bars."""
        plot = self.app.part(key).locator(".js-plotly-plot")
        return plot.evaluate("plot => plot.data[0].x")

    def check(self):
        app, market = self.app, self.market
        self.uses[self.page] += 1
        assert urlparse(app.page.url).path == "/" + PAGES[self.page][0]
        if self.page != "Lessons":
            app.sees(market.describe())
            for player in ("leader", "follower"):
                thumb = app.part(f"{player}-budget").get_by_test_id("stSliderThumbValue")
                expect(thumb).to_have_text(str(getattr(market, f"{player}_budget")))
        expect(app.page.get_by_label("Exact fractions")).to_be_checked(checked=self.fractions)
        if view := self.shown_view():
            expect(app.page.get_by_role("radio", name=view, exact=True)).to_be_checked()
        if self.page in WITH_SOLVER:
            chosen = app.page.get_by_role("combobox", name=re.compile("Solver"))
            expect(chosen).to_have_value(SOLVERS[self.solver].title)
        getattr(self, f"check_{self.page.split()[0].lower()}")()

    def check_solution(self):
        solution = sbag.solve(self.market, self.solver, fractions=self.fractions)
        self.reads(solution)
        printed = referee_of(self.market).printed(solution)
        self.app.sees(view_of(solution.game).sentence(solution, printed))
        self.app.sees(standing(solution))
        weights = solution.strategy if solution.exact else printed.weights
        assert self.bars("strategy")[:6] == list(map(float, weights.values()))[:6]
        return solution

    def check_explore(self):
        solution = self.check_solution()
        assert self.bars("replies")[0] == pytest.approx(float(solution.follower_value))
        saved = json.loads(self.app.download("Result as JSON"))
        assert saved | {"seconds": 0} == solution.to_dict() | {"seconds": 0}

    def check_play(self):
        pure = sbag.solve(self.market, "best-pure", fractions=True)
        self.board_reads(sbag.evaluate(self.market, self.strategy or pure.strategy, fractions=True))

    def board_reads(self, solution):
        shown = self.app.page.locator(".board").get_by_role("status").locator("b").inner_text()
        value = float(solution.leader_value)
        assert float(Fraction(shown.removeprefix("≈"))) == pytest.approx(value, rel=6e-6)

    def check_lessons(self):
        lesson, number = self.step
        step = steps_of(lesson, self.fractions)[number - 1]
        expect(self.app.page.get_by_role("radio", name=LESSONS[lesson].title)).to_be_checked()
        expect(self.app.page.locator(".player h1")).to_have_text(step.title)
        is_best_response = step.scene.forced is None and step.scene.slack is None
        if (
            isinstance(step.game, sbag.Instance)
            and is_best_response
            and "meter" in step.scene.panels
        ):
            mix = step.game.named({s: w for s, w in step.scene.mix.items() if w})
            self.board_reads(sbag.evaluate(step.game, mix, fractions=True))

    def check_build(self):
        self.check_solution()
        if self.shown_view() == "Save":
            assert self.app.download("Download as JSON") == json_format.write(self.market)

    def check_check(self):
        optimum = sbag.solve(self.market, fractions=True)
        played = sbag.evaluate(self.market, self.strategy or optimum.strategy, fractions=True)
        self.reads(played)
        if self.shown_view() == "Board and sums":
            self.board_reads(played)
        yes = played.leader_value == optimum.leader_value
        self.app.sees(f"Is this an equilibrium? {'Yes' if yes else 'No'}.")
        if self.shown_view() == "Download":
            saved = self.app.download("Download as Markdown")
            assert (b"this is a strong Stackelberg equilibrium" in saved) == yes

    def check_algorithms(self):
        solution = sbag.solve(self.market, self.solver, record=True, fractions=self.fractions)
        expect(self.app.part("step-text")).to_have_text(solution.steps[0].text)

    def check_experiments(self):
        for name in USABLE:
            value = sbag.solve(self.market, name, fractions=self.fractions).leader_value
            row = self.app.page.get_by_role("row", name=re.compile(f"^{SOLVERS[name].title}"))
            expect(row.get_by_role("cell").nth(1)).to_have_text(show(value))


@pytest.mark.parametrize("seed", range(4) if FULL else [QUICK_SEED])
def test_a_random_walk_shows_and_saves_only_the_cores_values(open_app, seed):
    walker = Walker(open_app("?sample=example-4.2"), seed)
    for number in range(50 if FULL else 24):
        print(number, walker.move(), walker.page)
        walker.check()
