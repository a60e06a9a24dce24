import pytest
from playwright.sync_api import expect

import sbag_core as sbag
from sbag_core.formats import link
from sbag_core.lessons.catalogue import LESSONS, lesson


def answer(app, step, choice):
    main = app.page.get_by_test_id("stMain")
    if step.slider:
        main.get_by_role("slider").press("Home")
        for _ in range(choice):
            main.get_by_role("slider").press("ArrowRight")
        app.page.wait_for_timeout(400)
        app.click("Play it")
    else:
        main.get_by_test_id("stRadio").get_by_text(step.options[choice], exact=True).click()
        app.settle()


@pytest.mark.parametrize("key", LESSONS)
def test_finish_a_lesson_wrongly_and_rightly(open_app, key):
    app = open_app(f"lessons?lesson={key}&sample=example-4.3")
    steps = lesson(key, False).steps
    for number, step in enumerate(steps, 1):
        assert f"lesson={key}&step={number}" in app.page.url
        verdicts = [step.reveal(choice).right for choice in range(len(step.options))]
        for right, words in ((False, "Not quite"), (True, "Right.")):
            answer(app, step, verdicts.index(right))
            expect(app.part("reveal")).to_contain_text(words)
        app.click("Next step" if number < len(steps) else "Next lesson")
    app.visit("Explore").sees("Example 4.3")


def test_a_step_has_an_address_and_opens_in_explore(open_app):
    app = open_app("lessons?lesson=no-pure&step=2")
    app.sees("Leave some bait")
    target = app.page.get_by_role("link", name="Open this in Explore").get_attribute("href")
    open_app(target.removeprefix("./")).reads("18")
    app.tap("Exercises").sees("Questions")
    assert b"Why no commitment does better" in app.download("Answer as Markdown")


def test_check_by_hand(open_app):
    app = open_app("check?sample=example-4.1")
    app.type("The leader's strategy", "u1+u2: 1").sees("0.96×0.5+0.04×0.8=0.512")
    app.choose("The follower plays", "Force {u1}").sees("The follower has a better reply")

    app.choose("Market", "Example 4.4")
    app.type("The leader's strategy", "u1+u4: 0.333, u1+u2+u4: 0.333, u1+u3+u4: 0.333")
    app.sees("sum to 0.999")
    app.click("Rescale them to sum to 1").sees("Is this an equilibrium? Yes.")
    app.type("The leader's strategy", "u1+u4: 0.333, u1+u2+u4: 0.333, u1+u3+u4: 0.334")
    app.sees("fall off a tie")
    app.click("Try that strategy").reads("18")
    app.tap("Proof").sees("18 (the optimum)")
    app.tap("What commitment is worth").sees("Worst Nash equilibrium")
    assert rb"\end{document}" in app.tap("Download").download("Download as LaTeX")


def test_clicks_and_sliders_set_the_strategy(open_app):
    app = open_app("check")
    app.click_at(app.part("replies").locator(".barlayer .point").nth(1))
    expect(app.part("reply-sums")).to_contain_text("0.095+0.5=0.595")
    app.tap("Geometry").click_at(app.part("geometry").locator(".scatterlayer .point").first)
    expect(app.page.get_by_label("The leader's strategy", exact=True)).to_have_value("u2: 1")
    app.reads("0.6")
    app.tap("Or use sliders").page.get_by_role("slider", name="{u1}").press("PageUp")
    app.reads("1.1")


def test_replaying_a_solver(open_app):
    app = open_app("algorithms?sample=example-4.4&solver=greedy")
    expect(app.part("step-text")).to_contain_text("Add {u1}: it raises the reach most, by 10.")
    expect(app.click("Next").part("step-text")).to_contain_text("Add {u2}")
    app.choose("Solver", "Approx").sees("promises nothing")


def test_experiments(open_app):
    app = open_app("experiments")
    app.sees("54.5%")
    app.sees("'v2' has both")
    app.tap("What mixing gains").click_at(app.part("gains").locator(".barlayer .point").nth(1))
    app.reads("1.699", "0")
    app.visit("Experiments").tap("What if")
    app.click_at(app.part("sweep").locator(".scatterlayer .point").nth(1))
    app.reads("1.1", "0")

    app.visit("Experiments").tap("The paper's Table 1").type("Draws", "500")
    app.page.get_by_role("button", name="Run").click()
    app.sees("1% done")
    app.click("Stop").sees("of 3,000 trials")
    assert b"exact" in app.download("Table as CSV")


def test_by_keyboard_alone(open_app):
    app = open_app()

    def press_on(role, name, *keys):
        """Tab until that control has the focus."""
        target = app.page.get_by_role(role, name=name).first
        for _ in range(60):
            if target.evaluate("element => element === document.activeElement"):
                break
            app.page.keyboard.press("Tab")
        expect(target).to_be_focused()
        for key in keys:
            app.page.keyboard.press(key)
        app.page.wait_for_timeout(300)
        app.settle()

    press_on("slider", "Follower's budget", "ArrowLeft")
    app.reads("1.1", "0")
    press_on("link", "Lessons", "Enter")
    press_on("radio", "0.64", "ArrowRight", "ArrowRight")
    app.sees("Right.")
    press_on("link", "Check by hand", "Enter")
    press_on("textbox", "The leader's strategy", "Control+a", "u", "3", "Enter")
    app.reads("0.599")
    press_on("link", "Algorithms", "Enter")
    press_on("button", "Next", "Enter")
    expect(app.part("setting-replay").get_by_test_id("stSliderThumbValue")).to_have_text("2")
    press_on("link", "Experiments", "Enter")
    press_on("radio", "Compare", "ArrowRight", "Space")
    app.sees("What to change")


def test_a_saved_result_opens_on_check_by_hand(open_app):
    app = open_app("?sample=example-4.2")
    app.choose("Solver", "Greedy")
    saved = app.download("Result as JSON")
    app.go("check?sample=example-4.2").reads("1.1")
    app.tap("Open a saved result")
    app.upload("market.json", b"{}", app.page.get_by_test_id("stSidebar").locator("details").last)
    app.sees("This is not a result file")
    app.upload("result.json", saved, app.page.get_by_test_id("stSidebar").locator("details").last)
    app.reads("0.6")
    thirds = app.go("?sample=example-4.4").download("Result as JSON")
    app.go("check?sample=example-4.4").tap("Open a saved result")
    app.upload("result.json", thirds, app.page.get_by_test_id("stSidebar").locator("details").last)
    app.sees("Is this an equilibrium? Yes.")


def test_a_point_opens_with_its_solver_and_a_star_frees_the_follower(open_app):
    chosen = {"view": "what-if", "solvers": ["best-pure"]}
    app = open_app("experiments?s=" + link.encode(sbag.load("example-4.2"), chosen))
    app.click_at(app.part("sweep").locator(".scatterlayer .point").nth(1)).reads("0.6")
    app.back().sees("What to change")

    chosen = {"view": "geometry", "reply": "u1+u2"}
    app.go("check?s=" + link.encode(sbag.load("example-4.4"), chosen)).reads("14")
    app.click_at(app.part("geometry").locator(".scatterlayer .trace").last.locator(".point").first)
    app.reads("18")
