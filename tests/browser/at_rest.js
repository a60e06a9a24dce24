// Runs before the app, and keeps track of what the page has begun that may still ask for a run.
{
  /** Streamlit holds back a slider's or a table's change for less than this, in milliseconds. */
  const LONGEST_DELAY = 260;
  const { setTimeout, clearTimeout } = globalThis;
  const begun = new Set();

  /** @type {(target: EventTarget, ...endings: string[]) => void} */
  const until = (target, ...endings) => {
    begun.add(target);
    for (const ending of endings) target.addEventListener(ending, () => begun.delete(target));
  };
  /** @type {(owner: any, name: string, note: (result: any, self: any, given: any) => void) => void} */
  const after = (owner, name, note) => {
    const real = owner[name];
    owner[name] = function (/** @type {any[]} */ ...given) {
      const result = real.apply(this, given);
      note(result, this, given);
      return result;
    };
  };

  after(globalThis, "setTimeout", (timer, _, [, delay = 0]) => {
    if (delay > LONGEST_DELAY) return;
    begun.add(timer);
    setTimeout(() => begun.delete(timer), delay);
  });
  globalThis.clearTimeout = (timer) => (begun.delete(timer), clearTimeout(timer));
  after(XMLHttpRequest.prototype, "send", (_, request) => until(request, "loadend"));
  after(IDBFactory.prototype, "open", (request) => until(request, "success", "error"));
  after(IDBDatabase.prototype, "transaction", (work) => until(work, "complete", "abort"));
  // Streamlit makes a blob of each component's script, which then loads one of our modules.
  after(URL, "createObjectURL", async (_url, _, [blob]) => {
    if (blob.type !== "text/javascript") return;
    begun.add(blob);
    const path = (await blob.text()).match(/sbag-modules[^"]+/);
    if (path) await import(new URL(path[0], location.href).href);
    begun.delete(blob);
  });

  // Streamlit's fades and pulses would keep the machine drawing frames for as long as a test waits.
  const still = new CSSStyleSheet();
  still.replaceSync(`*, ::before, ::after {
    animation-duration: 1ms !important; animation-iteration-count: 1 !important;
    transition-duration: 0s !important; caret-animation: manual; }`);
  document.adoptedStyleSheets = [still];

  Object.assign(globalThis, {
    async nextIdleMoment() {
      await new Promise((go) => requestAnimationFrame(go));
      await new Promise((go) => requestIdleCallback(go, { timeout: 1000 }));
    },
    isQuiet: () => begun.size === 0,
    isDrawn: () =>
      document.querySelector('[data-test-script-state="notRunning"]') !== null &&
      document.querySelector('[data-testid="stSidebar"], [data-testid="stException"]') !== null &&
      !document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]'),
    isStill: () => document.getAnimations().every(({ playState }) => playState !== "running"),
  });
}
