from playwright.sync_api import expect

import sbag_core as sbag
from sbag_core.files import link


def test_a_step_has_an_address_and_opens_in_explore(open_app):
    app = open_app("lessons?lesson=no-pure&step=2")
    app.sees("Leave some bait")
    target = app.page.get_by_role("link", name="Open this in Explore").get_attribute("href")
    open_app(target.removeprefix("./")).reads("160")
    app.tap("Exercises").sees("Questions")
    assert b"Why no commitment does better" in app.download("Answer as Markdown")


def test_check_by_hand(open_app):
    app = open_app("check?sample=example-4.1")
    app.type("The leader's strategy", "u1+u2: 1").sees("0.96×0.5+0.04×0.8=0.512")
    app.choose("The follower plays", "Force {u1}").sees("The follower has a better reply")

    app.choose("Game", "Example 4.4")
    app.type("The leader's strategy", "u1+u4: 0.333, u1+u2+u4: 0.333, u1+u3+u4: 0.333")
    app.sees("sum to 0.999")
    app.click("Rescale them to sum to 1").sees("Is this an equilibrium? Yes.")
    app.type("The leader's strategy", "u1+u4: 0.333, u1+u2+u4: 0.333, u1+u3+u4: 0.334")
    app.sees("fall off a tie")
    app.click("Try that strategy").reads("18")
    app.tap("Proof").sees("18 (the optimum)")
    app.tap("What commitment is worth").sees("Worst Nash equilibrium")
    assert rb"\end{document}" in app.tap("Download").download("Download as LaTeX")


def test_replaying_a_solver(open_app):
    app = open_app("algorithms?sample=example-4.4&solver=greedy")
    expect(app.part("step-text")).to_contain_text("Add {u1}: it raises the reach most, by 10.")
    expect(app.click("Next").part("step-text")).to_contain_text("Add {u2}")
    app.choose("Solver", "Approx").sees("promises nothing")


def test_experiments(open_app):
    app = open_app("experiments?sample=example-4.2")
    app.sees("54.5%")
    app.sees("'v2' has both")
    app.go("experiments?sample=example-4.2&view=mixing")
    app.click_at(app.part("sweep").get_by_text("0.5", exact=True).first).reads("1.1", "0.599")
    app.go("experiments?sample=no-follower").choose("Game", "Example 4.2")
    app.slide("follower-budget", -1).tap("What if")
    app.click_at(app.part("sweep").locator(".scatterlayer .point").nth(1))
    app.reads("1.1", "0")

    app.visit("Experiments").tap("The paper's Table 1").type("Draws", "500")
    app.page.get_by_role("button", name="Run").click()
    app.sees("1% done")
    app.click("Stop").sees("of 3,000 trials")
    assert b"exact" in app.download("Table as CSV")


def test_by_keyboard_alone(open_app):
    app = open_app("?sample=example-4.2")

    def press_on(role, name, *keys):
        """Tab until that control has the focus."""
        target = app.page.get_by_role(role, name=name).first
        for _ in range(60):
            if target.evaluate("element => element.matches(':focus')"):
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
    press_on("button", "Cut", "Enter")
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


def test_a_point_opens_with_its_solver(open_app):
    chosen = {"view": "what-if", "solvers": ["best-pure"]}
    app = open_app("experiments?s=" + link.encode(sbag.load("example-4.2"), chosen))
    app.click_at(app.part("sweep").locator(".scatterlayer .point").nth(1)).reads("0.6")
    app.back().sees("What to change")
