"""A seeded walk through Build's grids. After each move, all that was typed is on screen.

The walker keeps a sheet of its own for each grid, and never reads the app's state.
"""

import random

import pytest

import sbag_core as sbag
from sbag_core.files import link
from tests.browser.driver import Grid
from tests.games import FULL

CLIPBOARD = ["clipboard-read", "clipboard-write"]
# A reload comes at a chosen time after the next save has begun, while the database is at work.
RELOAD_IN_SAVE = """(delay) => {
  const write = Storage.prototype.setItem, before = sessionStorage.getItem("sbag-index");
  Storage.prototype.setItem = function (key, value) {
    write.call(this, key, value);
    if (key !== "sbag-index" || value === before) return;
    Storage.prototype.setItem = write;
    if (delay) setTimeout(() => location.reload(), delay);
    else location.reload();
  };
}"""
TABLE = sbag.load("why-commit")
GAMES = {
    "market": ("market", sbag.load("example-4.2")),
    "table": ("table", TABLE),
    "security with types": ("security", sbag.load("two-smugglers")),
}
if FULL:
    GAMES["security"] = "security", sbag.load("harbour-patrol")
    GAMES["table with types"] = "table", sbag.with_types({"A": (0.5, TABLE), "B": (0.5, TABLE)})


class Walker:
    def __init__(self, open_app, title, seed):
        self.kind, game = GAMES[title]
        view, self.names = "game", ["payoffs-0", "types"][: len(game.priors)]
        if self.kind == "market":
            view, self.names = "tables", ["edges", "customers"]
        self.app = open_app(f"build?s={link.encode(game, {'view': view})}", permissions=CLIPBOARD)
        self.random = random.Random(f"{title} {seed}")
        self.sheets = {name: self.grid(name).cells() for name in self.names}

    def grid(self, name):
        if self.kind == "market":
            self.app.tap(name.title())
        return Grid(self.app, name)

    def check(self):
        for name, sheet in self.sheets.items():
            assert self.grid(name).cells() == sheet

    def a_number(self, name):
        """Return the place of a cell that holds no name."""
        sheet, top = self.sheets[name], int(self.kind == "table" and name != "types")
        left = 2 if name == "edges" else 1
        return self.random.randrange(top, len(sheet)), self.random.randrange(left, len(sheet[0]))

    def good(self, name, old):
        """Return a new value, as the app itself would write it."""
        digit = self.random.choice([n for n in range(2, 10) if str(n) not in old])
        if name in ("edges", "types"):
            return f"0.{digit}"
        return f"{digit}, -1" if self.kind == "table" else str(digit)

    # The moves

    def type_good(self, is_good=True):
        name = self.random.choice(self.names)
        row, column = self.a_number(name)
        cells = self.sheets[name][row]
        text = self.good(name, cells[column])
        cells[column] = text if is_good else f"oops {text}"
        return self.grid(name).type(row, column, cells[column])

    def type_bad(self):
        self.type_good(is_good=False)

    def paste(self):
        name = self.names[0]
        row, column = self.a_number(name)
        lines = self.sheets[name][row : row + 2]
        for line, text in zip(lines, ["bad", self.good(name, "")], strict=False):
            line[column] = text
        self.grid(name).paste(row, column, "".join(f"{line[column]}\n" for line in lines))

    def grow(self):
        sheet = self.sheets[self.names[0]]
        if len(sheet) >= 8:
            return
        if self.kind == "market":
            sheet.append(["u1", f"new {len(sheet)}", "0.5", ""])
            # The row waits for its p_recapture. Its customer is there already, when that comes.
            self.sheets["customers"].append([sheet[-1][1], "1"])
            self.grid("customers").paste(len(self.sheets["customers"]) - 1, 0, f"{sheet[-1][1]}\t1")
            self.grid("edges").paste(len(sheet) - 1, 0, "\t".join(sheet[-1]))
        elif self.kind == "table":
            sheet.append([f"Row {len(sheet)}", *["0, 0"] * (len(sheet[0]) - 1)])
            self.app.type("Rows", str(len(sheet) - 1))
        else:
            sheet.append([f"Target {len(sheet) + 1}", *["0"] * 4])
            self.app.type("Targets", str(len(sheet)))

    def shrink_and_undo(self):
        if self.kind == "market":
            self.grid("customers").delete(0)
        else:
            self.app.type("Columns" if self.kind == "table" else "Targets", "1")
        self.maybe_reload().click("Undo")

    def open_another_and_undo(self):
        self.app.choose("Game", "Example 4.1")
        self.maybe_reload().click("Undo")
        self.app.tap("Tables" if self.kind == "market" else "Your own game")

    def turn_a_dial(self):
        if self.kind != "table":
            self.app.slide("leader-budget" if self.kind == "market" else "guards", 1)

    def leave_and_go_back(self):
        self.app.visit(self.random.choice(["Explore", "Play", "Check by hand"]))
        self.maybe_reload().back()

    def maybe_reload(self):
        return self.app.reload() if self.random.random() < 0.4 else self.app

    def reload_in_a_save(self):
        name = self.random.choice(self.names)
        grid, (row, column) = self.grid(name), self.a_number(name)
        cells = self.sheets[name][row]
        cells[column] = self.random.choice(["", "oops "]) + self.good(name, cells[column])
        grid.open(row, column).fill(cells[column])
        self.app.page.evaluate(RELOAD_IN_SAVE, self.random.choice([0, 0, 2, 10, 40]))
        with self.app.page.expect_event("load"):
            self.app.page.keyboard.press("Enter")
        self.app.settle()

    def moves(self, rounds):
        """Each round has every move once. The first begins with a bad cell, for them to lose."""
        moves = [self.type_good, self.paste, self.grow, self.shrink_and_undo, self.turn_a_dial]
        moves += [self.open_another_and_undo, self.leave_and_go_back, self.reload_in_a_save]
        yield self.type_bad
        for _ in range(rounds):
            yield from self.random.sample(moves, len(moves))
            moves = [*moves[:8], self.type_bad]


@pytest.mark.parametrize("seed", range(2 if FULL else 1))
@pytest.mark.parametrize("title", GAMES)
def test_nothing_that_was_typed_is_lost(open_app, title, seed):
    walker = Walker(open_app, title, seed)
    for move in walker.moves(3 if FULL else 1):
        print(move.__name__)
        move()
        walker.check()
