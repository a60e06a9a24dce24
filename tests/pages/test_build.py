import json
import random

import pytest

import sbag_core as sbag
from pages.parts.build import tables
from sbag_core.files.editing.market_cells import COLUMNS
from tests.pages.driver import App


def test_a_value_out_of_range_is_refused_aloud_and_nothing_is_generated():
    app = App("build", view="generate").set("setting-media", 600).click("Generate")
    assert "Media must be a whole number from 1 to 500, not 600." in app.text()
    assert (app.widget("setting-media").value, app.visitor.past) == (600, [])
    app.set("setting-media", 6).click("Generate")
    assert len(app.visitor.market.media) == 6


def test_a_large_seed_is_used():
    app = App("build", view="generate").set("setting-seed", "20261234567").click("Generate")
    assert "seed 20261234567" in app.visitor.market.description


def test_the_preview_keeps_its_corrections_through_another_view_and_a_reload():
    app = App("build", view="load").upload("x.csv", b",A,B\nTV,1,0\nWeb,1,1\nBlog,0,1\n")
    app.test.radio[0].set_value(0)
    app.run()
    next(box for box in app.test.number_input if box.label == "Keep the top media").set_value(2)
    next(box for box in app.test.text_input if box.label == "p").set_value("1/4")
    app.run().set("setting-view", "save").set("setting-view", "load")
    for page in (app, app.reloaded()):
        assert "2 media, 2 customers, 3 edges" in page.text()
        assert next(box for box in page.test.text_input if box.label == "p").value == "1/4"


@pytest.fixture
def edit(monkeypatch):
    """Reports changes as the grid does, which AppTest cannot drive."""

    def report(app, kind, edited=None, added=(), deleted=()):
        grid = app.visitor.grids[kind]
        changes = {"edited_rows": edited or {}, "added_rows": added, "deleted_rows": deleted}
        with monkeypatch.context() as patch:
            patch.setattr(tables, "current_visitor", lambda: app.visitor)
            tables._take_changes(grid, kind, grid.handed, changes)
            tables._hand_out(grid)
        return app.run()

    return report


def shown(app, kind):
    return [list(row.cells) for row in app.visitor.grids[kind].rows]


@pytest.mark.parametrize("seed", range(6))
def test_random_blocks_land_as_in_a_spreadsheet_and_each_is_one_undo_step(edit, seed):
    rng, kind = random.Random(seed), list(COLUMNS)[seed % 3]
    columns = COLUMNS[kind]
    app = App("build", view="tables", table=kind)
    words = ["", "", "0.5", "0.5", "1", "u1", "v1", "v2", "New", "oops", *columns]
    for _ in range(5):
        sheet, before = shown(app, kind), (app.visitor.market, app.visitor.waiting)
        top, left = rng.randrange(len(sheet)), rng.randrange(len(columns))
        width = rng.randint(1, len(columns) - left)
        block = [rng.choices(words, k=width) for _ in range(rng.randint(1, 5))]
        block = rng.choice([block, block[:1] * 3, [list(columns[left : left + width]), *block]])
        for number, line in enumerate(block, top):
            if number == len(sheet):
                sheet.append([""] * len(columns))
            sheet[number][left : left + width] = line
        steps = len(app.visitor.past)
        edit(app, kind, {top: {columns[left]: "".join("\t".join(line) + "\n" for line in block)}})
        assert shown(app, kind) == sheet
        changed = (app.visitor.market, app.visitor.waiting) != before
        assert len(app.visitor.past) == steps + changed


WAITING = {"medium": "u1", "customer": "new", "p": "oops", "p_recapture": "0"}


def test_waiting_rows_outlast_other_changes_and_a_reload(edit):
    twice = {"medium": "u1", "customer": "v1", "p": "0.25", "p_recapture": "0"}
    app = edit(App("build", view="tables"), "edges", added=[WAITING, WAITING, twice])
    waiting = shown(app, "edges")[-3:-1]
    # Without v1, the repeated edge is no longer a repeat.
    edit(app.set("setting-table", "customers"), "customers", deleted=[0])
    app.set("setting-table", "edges")
    reloaded = App("build", app.visitor.market, **json.loads(json.dumps(app.visitor.settings)))
    for page in (app, reloaded):
        assert shown(page, "edges")[-3:-1] == waiting == [list(WAITING.values())] * 2
        assert "'oops' is not a number" in page.text()


def test_undo_and_redo_pass_through_the_same_tables(edit):
    app = App("build", view="tables")
    states = [shown(app, "edges")]
    for changes in (
        {"edited": {0: {"p": "0.75"}}},
        {"added": [WAITING]},
        {"edited": {1: {"p": "x"}}},
    ):
        states.append(shown(edit(app, "edges", **changes), "edges"))
    assert [shown(app.click("Undo"), "edges") for _ in range(3)] == states[2::-1]
    assert [shown(app.click("Redo"), "edges") for _ in range(3)] == states[1:]


def test_paste_rows_shows_its_changes_before_it_makes_them():
    app = App("build", view="tables").set("paste-rows", "size\tname\n30\tv2\n5\tZoe")
    assert "size goes from 1 to 30" in app.text()
    assert app.visitor.past == []
    app.click("Make 3 changes")
    assert [c.size for c in app.visitor.market.customers] == [1, 30, 1, 1, 5]
    assert app.visitor.past == [sbag.load("example-4.2")]


@pytest.mark.parametrize(("answer", "name"), [("It is the same", "u1"), ("It is another", "U1")])
def test_a_name_that_looks_like_another_waits_for_an_answer(edit, answer, name):
    app = App("build", view="tables")
    before = app.visitor.market
    edit(app, "edges", added=[dict(zip(COLUMNS["edges"], ["U1", "v4", "1", "0"], strict=True))])
    assert "'U1' looks like the medium 'u1'" in app.text()
    assert app.visitor.market == before
    assert app.click(answer).visitor.market.edges == (*before.edges, (name, "v4", 1, 0))
    assert "looks like" not in app.text()


def test_pasted_rows_are_asked_about_and_none_is_dropped():
    app = App("build", view="tables").set("paste-rows", "Total,v1,1,0\n#u1,v2,1,0")
    app.test.radio[0].set_value(1)
    assert "2 rows: 1 used, 1 left out as asked." in app.run().text()
    assert app.click("Make 2 changes").visitor.market.media_names[3:] == ("Total",)


def test_a_typed_game_that_leaves_a_question_goes_to_the_preview():
    app = App("build", view="game")
    app.set("draft-pasted", "1 0\n0 1\n\n2 4\n1 3")
    app.click("Use this table").test.radio[0].set_value(1)
    assert app.run().click("Use this game").visitor.game.types[0].leader == ((2, 4), (1, 3))
