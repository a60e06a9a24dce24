from playwright.sync_api import expect

import sbag_core as sbag
from sbag_core.files import link
from tests.browser.driver import Grid, address_market, centre

EXAMPLE = sbag.load("example-4.2")


def node(app, side, name):
    return app.page.get_by_role("button", name=f"{side} {name}", exact=True).locator(".shape")


def drag(app, start, end):
    app.page.mouse.move(*start)
    app.page.mouse.down()
    app.page.mouse.move(*end, steps=3)
    app.page.mouse.up()


def fill_form(app, first, second):
    app.page.keyboard.type(str(first))
    app.page.keyboard.press("Tab")
    app.page.keyboard.type(f"{second}\n")


def saved(app):
    """The market in the address, once Python has acknowledged every edit."""
    expect(app.page.locator(".canvas")).to_have_attribute("data-pending", "0")
    app.settle()
    return address_market(app)


def is_example(market):
    return (market.media, market.customers, market.edges) == (
        EXAMPLE.media,
        EXAMPLE.customers,
        EXAMPLE.edges,
    )


def test_draw_example_4_2_and_keep_it(open_app):
    app = open_app("build").click("New empty market")
    page, canvas = app.page, app.page.locator(".canvas")
    box = canvas.locator("svg").bounding_box()
    # No waiting anywhere: the edits must survive the reruns that they cause.
    for share in [0.1] * 3 + [0.9] * 4:
        page.mouse.click(box["x"] + share * box["width"], box["y"] + 430)
    places = {name: centre(node(app, "medium", name)) for name in EXAMPLE.media_names}
    places |= {name: centre(node(app, "customer", name)) for name in EXAMPLE.customer_names}
    for edge in EXAMPLE.edges:
        drag(app, places[edge.medium], places[edge.customer])
        fill_form(app, edge.p, edge.p_recapture)
    app.reads("1.1")
    assert is_example(saved(app))

    app.click("Undo")
    assert len(saved(app).edges) == 4
    app.reads("0.6")
    app.click("Redo")
    assert is_example(saved(app))

    app.visit("Explore").reads("1.1")
    assert is_example(saved(app.visit("Build")))
    assert is_example(saved(app.reload()))
    expect(canvas.locator(".edge line.reach")).to_have_count(len(EXAMPLE.edges))


def test_rename_resize_reorder_delete_and_a_bad_value(open_app):
    app = open_app("build?sample=example-4.2")
    page = app.page
    page.mouse.click(*centre(node(app, "customer", "v2")))
    fill_form(app, "<i>Ana", 3)
    drag(app, centre(node(app, "medium", "u3")), centre(node(app, "medium", "u1")))
    page.mouse.click(*centre(node(app, "customer", "v1")))
    page.get_by_role("button", name="Delete").click()
    market = saved(app)
    assert market.media_names == ("u3", "u1", "u2")
    assert [customer[:2] for customer in market.customers] == [("<i>Ana", 3), ("v3", 1), ("v4", 1)]

    page.mouse.click(*centre(page.locator(".edge text", has_text="0.599")))
    fill_form(app, 7, "25%")
    app.sees("'7' is not a probability")
    assert saved(app).edges[-1][2:] == (EXAMPLE.edges[-1].p, 0.25)


def test_drawing_by_keyboard(open_app):
    app = open_app("build").click("New empty market")
    app.page.get_by_role("button", name="add a medium").focus()
    for key in ["Enter", "Enter", "ArrowRight", "Enter", "ArrowUp", "c", "ArrowLeft", "c"]:
        app.page.keyboard.press(key)
    fill_form(app, 1, "1/4")
    app.reads("0.75")
    app.page.keyboard.press("Delete")
    assert not saved(app).edges
    app.page.keyboard.press("Control+z")
    assert len(saved(app).edges) == 1


def test_drawing_by_touch(open_app):
    app = open_app("build?sample=example-4.2", has_touch=True)
    app.page.touchscreen.tap(*centre(app.page.get_by_role("button", name="add a customer")))
    start, end = centre(node(app, "medium", "u1")), centre(node(app, "customer", "v5"))
    touch = app.context.new_cdp_session(app.page)
    for kind, points in (
        ("Start", [start]),
        ("Move", [(start[0] + 20, start[1] + 60)]),
        ("Move", [end]),
        ("End", []),
    ):
        event = {"type": f"touch{kind}", "touchPoints": [{"x": x, "y": y} for x, y in points]}
        touch.send("Input.dispatchTouchEvent", event)
    app.page.get_by_role("button", name="Done").tap()
    assert saved(app).edges[-1] == ("u1", "v5", 0.5, 0.5)


def test_tables_keep_in_step_and_point_out_a_bad_cell(open_app):
    app = open_app(
        "build?view=tables&sample=example-4.2", permissions=["clipboard-read", "clipboard-write"]
    )
    grid = app.page.get_by_test_id("data-grid-canvas").bounding_box()
    app.page.mouse.click(grid["x"] + 80, grid["y"] + 52)
    app.page.evaluate("navigator.clipboard.writeText('u1\\tnew\\t25%\\t1/4\\nu1\\tv2\\toops\\t0')")
    app.settle().page.keyboard.press("Control+v")
    app.sees("The edge from 'u1' to 'v2', p: 'oops' is not a number")
    edges = saved(app.settle().tap("Draw")).edges
    _, _, *rest = sbag.load("example-4.2").edges
    assert edges == (("u1", "new", 0.25, 0.25), ("u1", "v2", 1, 0), *rest)
    app.tap("Tables").tap("Set all edges").type("All p", "1").type("All p_recapture", "0")
    app.click("Set").reads("2")  # no medium has more than two edges now


def test_a_survey_is_loaded_without_scrolling_and_leads_to_its_answer(open_app):
    app = open_app("build?view=load")
    rows = "".join(f"{n},Daily,Never\n{n + 10},Never,Weekly\n" for n in range(1, 6))
    app.type("Or paste text, from a spreadsheet for example", "id,Gazette,Radio\n" + rows)
    app.click("Read it").tap("Daily (5)").click("Use this market").sees("gives no p for 5 edges")
    refusal = app.page.get_by_text("gives no p for 5 edges").bounding_box()
    assert refusal["y"] + refusal["height"] < app.page.viewport_size["height"]
    app.type("p", "1/2").type("p_recapture", "0").click("Use this market")
    app.click("See it solved").sees("Load your own")
    app.reads("2.5")


def test_escape_leaves_no_edge_and_a_size_has_thousands(open_app):
    app = open_app("build?sample=example-4.2")
    drag(app, centre(node(app, "medium", "u1")), centre(node(app, "customer", "v4")))
    expect(app.page.locator(".edge line.reach")).to_have_count(len(EXAMPLE.edges) + 1)
    app.page.keyboard.press("Escape")
    assert is_example(saved(app))
    app.page.mouse.click(*centre(node(app, "customer", "v2")))
    fill_form(app, "Ana", "1,250,000")
    assert saved(app).customers[1][:2] == ("Ana", 1_250_000)
    app.click("Undo")
    assert saved(app) == EXAMPLE


def test_an_error_is_in_view_on_a_tall_canvas(open_app):
    app = open_app("build?s=" + link.encode(sbag.generate("typical", 3, 25, 30), {}))
    node(app, "customer", "c25").click()
    app.page.keyboard.press("Delete")
    app.page.keyboard.press("Enter")
    expect(app.page.get_by_text("A customer needs a name. It stays 'c25'.")).to_be_in_viewport()
    assert app.page.get_by_test_id("stToast").bounding_box()["y"] > 400  # not over Undo


def test_the_tap_that_closes_a_phones_menu_adds_nothing(open_app):
    phone = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
    app = open_app("build?sample=example-4.2", **phone)
    app.page.get_by_test_id("stExpandSidebarButton").tap()
    sidebar = app.page.get_by_test_id("stSidebar")
    expect(sidebar).to_have_attribute("data-collapsed", "false")
    app.settle()
    y = app.page.locator(".canvas svg").bounding_box()["y"] + 400
    app.page.touchscreen.tap(365, y)
    expect(sidebar).to_have_attribute("data-collapsed", "true")
    assert saved(app) == EXAMPLE
    app.page.touchscreen.tap(365, y)
    assert len(saved(app).customers) == 5


def paste_into_row(app, row, text):
    """As people do: a click, which may open the cell's editor, and then Ctrl+V."""
    grid = app.page.get_by_test_id("data-grid-canvas").bounding_box()
    app.page.evaluate("text => navigator.clipboard.writeText(text)", text)
    app.page.mouse.click(grid["x"] + 80, grid["y"] + 52 + 35 * row)
    app.settle().page.keyboard.press("Control+v")
    return app.settle()


def test_pasting_blocks_and_a_bad_row_that_waits(open_app):
    app = open_app(
        "build?view=tables&sample=example-4.2", permissions=["clipboard-read", "clipboard-write"]
    )
    paste_into_row(app, 5, "u1\tv5\t0.3\t0.1\nu2\tv6\toops\t0\nu3\tv5\t1\t0\n")
    waiting = "The edge from 'u2' to 'v6', p: 'oops' is not a number"
    app.sees(waiting)
    assert [edge[:2] for edge in address_market(app).edges[5:]] == [("u1", "v5"), ("u3", "v5")]

    paste_into_row(app.slide("leader-budget", 1).tap("Customers"), 0, "v1\t1,250,000\nv2\t\nv3\t20")
    market = address_market(app)
    assert [customer.size for customer in market.customers[:3]] == [1_250_000, 1, 20]
    assert market.edges[:5] == EXAMPLE.edges
    app.click("Undo")
    assert {customer.size for customer in address_market(app).customers} == {1}
    app.tap("Edges").sees(waiting)
    app.reload().sees(waiting)


def test_a_double_click_on_the_canvas_counts_once(open_app):
    app = open_app("build").click("New empty market")
    box = app.page.locator(".canvas svg").bounding_box()
    app.page.mouse.dblclick(box["x"] + 0.1 * box["width"], box["y"] + 430)
    assert saved(app).media_names == ("u1",)
    app.page.mouse.dblclick(*centre(node(app, "medium", "u1")))
    assert saved(app).media_names == ("u1",)


def test_a_games_grid_grows_to_hold_a_pasted_block(open_app):
    app = open_app("build?view=game", permissions=["clipboard-read", "clipboard-write"])
    block = "".join(f"{name}\t1\t-5\t-1\t4\n" for name in "ABCD")
    Grid(app.click("New security game"), "payoffs-0").paste(0, 0, block).sees("4 targets")
    assert address_market(app.settle()).targets == tuple("ABCD")


def test_the_grids_toolbar_covers_no_button(open_app):
    app = open_app("build?view=tables&sample=example-4.2")
    box = Grid(app, "edges").part.bounding_box()
    app.page.mouse.click(box["x"] + 16, box["y"] + 52)
    delete = app.page.get_by_role("button", name="Delete row").bounding_box()
    undo = app.page.get_by_test_id("stMain").get_by_role("button", name="Undo").bounding_box()
    assert delete["y"] >= undo["y"] + undo["height"]
