"""The app without a browser."""

from streamlit.testing.v1 import AppTest

import sbag_core as sbag
from pages.parts.state.visitor import Visitor

SCRIPT = "from pages.parts import registry\nregistry.run()"


class App:
    def __init__(self, page, market="example-4.2", **settings):
        market = sbag.load(market) if isinstance(market, str) else market
        self.visitor = Visitor(game=market, settings=settings, next_page=page)
        self.test = AppTest.from_string(SCRIPT, default_timeout=60)
        self.test.session_state["visitor"] = self.visitor
        self.run()

    def run(self):
        assert not self.test.run().exception
        return self

    def widget(self, name):
        tied = self.visitor.widgets.get(name)
        return self.test.get_by_key(tied.key if tied else name)

    def set(self, name, value):
        self.widget(name).set_value(value)
        return self.run()

    def click(self, label):
        next(button for button in self.test.button if button.label == label).click()
        return self.run()

    def value(self, label):
        return next(metric.value for metric in self.test.metric if metric.label == label)

    def text(self):
        test = self.test
        alerts = [*test.error, *test.warning, *test.success, *test.info]
        return " ".join([*(h.proto.body for h in test.get("html")), *(a.value for a in alerts)])
