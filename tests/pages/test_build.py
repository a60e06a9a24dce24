import random

import pytest

import sbag_core as sbag
from sbag_core.files.editing.market_cells import COLUMNS
from tests.pages.driver import App


def test_a_value_out_of_range_is_refused_aloud_and_nothing_is_generated():
    app = App("build", view="generate").set("setting-media", 600).click("Generate")
    assert "Media must be a whole number from 1 to 500, not 600." in app.text()
    assert (app.widget("setting-media").value, app.visitor.past) == (600, [])
    app.set("setting-media", 6).click("Generate")
    assert len(app.visitor.game.media) == 6


def test_a_large_seed_is_used():
    app = App("build", view="generate").set("setting-seed", "20261234567").click("Generate")
    assert "seed 20261234567" in app.visitor.game.description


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


@pytest.mark.parametrize("seed", range(6))
def test_random_blocks_land_as_in_a_spreadsheet_and_each_is_one_undo_step(seed):
    rng, kind = random.Random(seed), list(COLUMNS)[seed % 3]
    columns = COLUMNS[kind]
    app = App("build", view="tables", table=kind)
    words = ["", "", "0.5", "0.5", "1", "u1", "v1", "v2", "New", "oops", *columns]
    for _ in range(5):
        sheet, before = app.cells(kind), (app.visitor.game, app.visitor.waiting)
        top, left = rng.randrange(len(sheet)), rng.randrange(len(columns))
        width = rng.randint(1, len(columns) - left)
        block = [rng.choices(words, k=width) for _ in range(rng.randint(1, 5))]
        block = rng.choice([block, block[:1] * 3, [list(columns[left : left + width]), *block]])
        for number, line in enumerate(block, top):
            if number == len(sheet):
                sheet.append([""] * len(columns))
            sheet[number][left : left + width] = line
        steps = len(app.visitor.past)
        app.edit(kind, {top: {left: "".join("\t".join(line) + "\n" for line in block)}})
        assert app.cells(kind) == sheet
        changed = (app.visitor.game, app.visitor.waiting) != before
        assert len(app.visitor.past) == steps + changed


WAITING = ["u1", "new", "oops", "0"]


def test_waiting_rows_outlast_other_changes_and_a_reload():
    twice = ["u1", "v1", "0.25", "0"]
    app = App("build", view="tables").edit("edges", added=[WAITING, WAITING, twice])
    # Without v1, the repeated edge is no longer a repeat.
    app.set("setting-table", "customers").edit("customers", deleted=[0])
    app.set("setting-table", "edges")
    for page in (app, app.reloaded()):
        assert page.cells("edges")[-3:-1] == [WAITING] * 2
        assert "'oops' is not a number" in page.text()
    assert WAITING not in app.click("Discard what was not taken").cells("edges")


def test_undo_and_redo_pass_through_the_same_tables_also_after_a_reload():
    app = App("build", view="tables")
    states = [app.cells("edges")]
    for changes in ({"edited": {0: {2: "0.75"}}}, {"added": [WAITING]}, {"edited": {1: {2: "x"}}}):
        states.append(app.edit("edges", **changes).cells("edges"))
    app = app.reloaded()
    assert [app.click("Undo").cells("edges") for _ in range(3)] == states[2::-1]
    app = app.reloaded()
    assert [app.click("Redo").cells("edges") for _ in range(3)] == states[1:]


def test_thirty_edges_without_p_recapture_outlast_a_reload_and_are_set_all_at_once():
    block = "".join(f"u{1 + n % 2}\tc{n}\t0.5\n" for n in range(30))
    app = App("build", view="tables").edit("edges", {1: {3: "x"}}, [[block]]).reloaded()
    assert [row[1:] for row in app.cells("edges")[5:]] == [[f"c{n}", "0.5", ""] for n in range(30)]
    app.enter("Edges of", "u2").enter("All p_recapture", "1/3").click("Set")
    assert (len(app.visitor.game.edges), app.cells("edges")[1][3]) == (20, "x")
    app.enter("Edges of", "").enter("All p_recapture", "1/4").click("Set")
    assert [edge.p_recapture for edge in app.visitor.game.edges] == [0.25] * 35
    assert app.visitor.waiting == {}


def test_a_blank_over_a_size_is_named_and_the_size_stays():
    app = App("build", view="tables", table="customers").edit("customers", {0: {1: "50"}})
    app.edit("customers", {0: {1: "\n\n7\n"}}, [["Zoe"]])
    assert [customer.size for customer in app.visitor.game.customers] == [50, 1, 7, 1, 1]
    assert [box.value.replace("\\", "") for box in app.test.warning] == [
        "The customer 'v1', size is empty. It stays 50."
    ]


def test_pasted_cells_that_find_no_room_are_counted():
    app = App("build", view="tables", table="media").edit("media", {0: {1: "a\tb\tc"}})
    assert "no room for 2 pasted cells" in app.text()


def test_paste_rows_shows_its_changes_before_it_makes_them():
    app = App("build", view="tables").set("draft-rows", "size\tname\n30\tv2\n5\tZoe").reloaded()
    assert "size goes from 1 to 30" in app.text()
    assert app.visitor.past == []
    app.click("Make 3 changes")
    assert [c.size for c in app.visitor.game.customers] == [1, 30, 1, 1, 5]
    assert app.click("Undo").visitor.game == sbag.load("example-4.2")


@pytest.mark.parametrize(("answer", "name"), [("It is the same", "u1"), ("It is another", "U1")])
def test_a_name_that_looks_like_another_waits_for_an_answer(answer, name):
    app = App("build", view="tables")
    before = app.visitor.game
    app.edit("edges", added=[["U1", "v4", "1", "0"]])
    assert "'U1' looks like the medium 'u1'" in app.text()
    assert app.visitor.game == before
    assert app.click(answer).visitor.game.edges == (*before.edges, (name, "v4", 1, 0))
    assert "looks like" not in app.text()


def test_pasted_rows_are_asked_about_and_none_is_dropped():
    app = App("build", view="tables").set("draft-rows", "Total,v1,1,0\n#u1,v2,1,0")
    app.test.radio[0].set_value(1)
    assert "2 rows: 1 used, 1 left out as asked." in app.run().text()
    assert app.click("Make 2 changes").visitor.game.media_names[3:] == ("Total",)


def test_a_typed_game_that_leaves_a_question_goes_to_the_preview():
    app = App("build", view="game")
    app.set("draft-pasted", "1 0\n0 1\n\n2 4\n1 3")
    app.click("Use this table").test.radio[0].set_value(1)
    assert app.run().click("Use this game").visitor.game.types[0].leader == ((2, 4), (1, 3))
