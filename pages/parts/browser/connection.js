// After a break, Streamlit reconnects without running the app, so a page can look alive while the
// server has forgotten it.

const STATE = "data-test-connection-state";
const LONG_BREAK = 60_000;

/** @param {() => void} onBack Is called at each moment when that may have happened. */
export function watchConnection(onBack) {
  const ifConnected = () => {
    if (document.querySelector(`[${STATE}="CONNECTED"]`)) onBack();
  };
  // The whole page is watched, since the element with the state may be absent or be replaced.
  new MutationObserver(ifConnected).observe(document.body, {
    subtree: true,
    attributeFilter: [STATE],
  });
  // A laptop that slept may not know that its socket is dead until it sends something.
  let lastSeen = Date.now();
  setInterval(() => {
    if (document.hidden) return;
    if (Date.now() - lastSeen > LONG_BREAK) ifConnected();
    lastSeen = Date.now();
  }, 1000);
}
