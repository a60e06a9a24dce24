// Python replaces a widget to show another value: see controls.tied. The new one takes over the
// focus, and any text that the user is in the middle of typing.

const TIED = /\bst-key-\S+--(?=\d+(\s|$))/;
const FIELDS = "input, textarea, button";

class Focus {
  observer = new MutationObserver(() => this.handOver());

  constructor() {
    addEventListener("focusin", ({ target }) => this.follow(target));
    // Removing a field takes the focus from it too, so wait and see which it was.
    addEventListener("focusout", ({ target }) =>
      setTimeout(() => target === this.field && target.isConnected && this.follow(document.activeElement)),
    );
    addEventListener("input", ({ target }) => (this.isTyping = target.matches("textarea, [type=text]:not([role=combobox]), [type=number]")), true);
    addEventListener("keydown", ({ key, target, ctrlKey, metaKey }) => {
      if (key === "Enter" && (ctrlKey || metaKey || !target.matches("textarea"))) this.isTyping = false;
    }, true);
  }

  follow(field) {
    if (field === this.field) return;
    this.observer.disconnect();
    const widget = field.closest?.('[data-testid="stElementContainer"]');
    this.name = widget?.className.match(TIED)?.[0];
    this.field = field;
    this.isTyping = false;
    if (!this.name) return;
    this.place = [...widget.querySelectorAll(FIELDS)].indexOf(field);
    this.observer.observe(widget.parentElement, { childList: true, subtree: true });
  }

  handOver() {
    const { field, isTyping } = this;
    if (field.isConnected) return;
    const heir = document.querySelector(`[class*="${this.name}"]`)?.querySelectorAll(FIELDS)[this.place];
    if (!heir) return;
    heir.focus({ preventScroll: true });
    if (!heir.matches("textarea, [type=text], [type=number]")) return;
    heir.select();
    // Unlike setting the value, this reaches Streamlit as typing.
    if (isTyping) document.execCommand("insertText", false, field.value);
  }
}
