// Python replaces a widget to show another value: see controls.tied. The new one takes over the
// focus, and any text that the user is in the middle of typing.

const TIED = /\bst-key-\S+--(?=\d+(\s|$))/;
const FIELDS = "input, textarea, button";
const TEXT_BOXES = "textarea, [type=text]:not([role=combobox]), [type=number]";

export class FocusKeeper {
  observer = new MutationObserver(() => this.handOver());
  /** @type {Element | null} The element that has the focus, or had it when it was removed. */
  field = null;
  /** The start of its widget's class, which the widget's replacement shares. */
  widgetClass = "";
  /** Its place among that widget's fields. */
  place = 0;
  /** Whether it holds text that has not been committed. */
  isTyping = false;

  constructor() {
    addEventListener("focusin", () => this.follow());
    // Removing a field takes the focus from it too, so wait and see which it was.
    addEventListener("focusout", () => {
      setTimeout(() => {
        if (this.field?.isConnected) this.follow();
      });
    });
    addEventListener(
      "input",
      () => (this.isTyping = Boolean(this.field?.matches(TEXT_BOXES))),
      true,
    );
    addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      const commits = ctrlKey || metaKey || !this.field?.matches("textarea");
      if (key === "Enter" && commits) this.isTyping = false;
    }, true);
  }

  /** Starts to watch the element that has the focus now. */
  follow() {
    const field = document.activeElement;
    if (field === this.field) return;
    this.observer.disconnect();
    this.field = field;
    this.isTyping = false;
    const widget = field?.closest('[data-testid="stElementContainer"]');
    this.widgetClass = widget?.className.match(TIED)?.[0] ?? "";
    if (!field || !this.widgetClass || !widget?.parentElement) return;
    this.place = [...widget.querySelectorAll(FIELDS)].indexOf(field);
    this.observer.observe(widget.parentElement, { childList: true, subtree: true });
  }

  handOver() {
    const { field, isTyping } = this;
    if (field?.isConnected) return;
    const widget = document.querySelector(`[class*="${this.widgetClass}"]`);
    const next = widget?.querySelectorAll(FIELDS)[this.place];
    if (!(next instanceof HTMLElement)) return;
    next.focus({ preventScroll: true });
    if (!holdsText(next) || !holdsText(field)) return;
    next.select();
    // Unlike setting the value, this reaches Streamlit as typing.
    if (isTyping) document.execCommand("insertText", false, field.value);
  }
}

/**
 * @param {Element | null} element
 * @returns {element is HTMLInputElement | HTMLTextAreaElement}
 */
function holdsText(element) {
  return Boolean(element?.matches("textarea, [type=text], [type=number]"));
}
