// After a break, Streamlit reconnects without running the app, so a page can look alive while the
// server has forgotten it. `onBack` is called at each moment when that may have happened.

const CONNECTION = "data-test-connection-state";
const LONG_BREAK = 60_000;

function watchConnection(onBack) {
  const app = document.querySelector(`[${CONNECTION}]`);
  const connected = () => app.getAttribute(CONNECTION) === "CONNECTED";
  new MutationObserver(() => connected() && onBack()).observe(app, { attributeFilter: [CONNECTION] });
  // A laptop that slept may not know that its socket is dead until it sends something.
  let lastSeen = Date.now();
  setInterval(() => {
    if (document.hidden) return;
    if (Date.now() - lastSeen > LONG_BREAK && connected()) onBack();
    lastSeen = Date.now();
  }, 1000);
}
