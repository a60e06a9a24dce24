"""The app without a browser."""

import json

from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest
from streamlit.testing.v1.element_tree import Widget

import sbag_core as sbag
from pages.parts.build import grid
from pages.parts.state import address, copy
from pages.parts.state.visitor import Visitor

SCRIPT = "from pages.parts import registry\nregistry.run()"
# Left alone, each AppTest would search all installed packages for components, and find none.
COMPONENTS = BidiComponentManager()


class App:
    def __init__(self, page, market="example-4.2", **settings):
        market = sbag.load(market) if isinstance(market, str) else market
        self.start(Visitor(market, settings, next_page=page))

    def start(self, visitor):
        self.visitor = visitor
        self.test = AppTest.from_string(SCRIPT, default_timeout=60)
        self.test._bidi_component_manager = COMPONENTS
        self.test.session_state["visitor"] = self.visitor
        return self.run()

    def reloaded(self):
        """A new session, which has only the address and the browser's copy to go by."""
        old, new = self.visitor, Visitor(route=self.visitor.route)
        new.next_page = old.route if old.route in old.pages else "explore"
        old.tab.sent.clear()
        address.arrive(new, address.query(old))
        copy.restore(new, *json.loads(json.dumps(copy.take(old))))
        return App.__new__(App).start(new)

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

    def enter(self, label, value):
        """Sets the widget that has this label. In a form, the value waits for the form's button."""
        widgets = (node for node in self.test if isinstance(node, Widget))
        widget = next(widget for widget in widgets if widget.label == label).set_value(value)
        return self if widget.form_id else self.run()

    def upload(self, name, content, place=0):
        self.test.file_uploader[place].upload(name, content)
        return self.run()

    def edit(self, name, edited=None, added=(), deleted=()):
        """Reports changes as a grid does, which AppTest cannot drive. Columns are numbered."""
        memory, added = self.visitor.grids[name], [dict(enumerate(cells)) for cells in added]
        changes = {"edited_rows": edited or {}, "added_rows": added, "deleted_rows": deleted}
        grid.take_changes(self.visitor, memory, memory.handed, changes)
        memory.key = ""
        return self.run()

    def cells(self, name):
        """What that grid shows."""
        key = self.visitor.grids[name].key
        frame = next(own for own in self.test.dataframe if own.proto.id.endswith(key))
        return frame.value.to_numpy().tolist()

    def tables(self):
        cells = (table.value.to_csv() for table in self.test.table)
        return " ".join(cells).replace("\\", "")

    def sent(self):
        """All that the components get, such as the board and the typeset sums."""
        parts = self.test.get("bidi_component")
        return " ".join(str(json.loads(part.proto.json or "0")) for part in parts)

    def value(self, label):
        return next(metric.value for metric in self.test.metric if metric.label == label)

    def text(self):
        test = self.test
        alerts = [*test.error, *test.warning, *test.success, *test.info]
        return " ".join([*(h.proto.body for h in test.get("html")), *(a.value for a in alerts)])
