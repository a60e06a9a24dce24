// Presses the hidden download button with the key `data`, once, as soon as Streamlit has drawn it.

export default function ({ data: key }) {
  const waiting = setInterval(() => {
    const button = document.querySelector(`.st-key-${key} button:enabled`);
    if (!button) return;
    clearInterval(waiting);
    if (window.sbagDelivered !== key) button.click();
    window.sbagDelivered = key;
  }, 20);
  return () => clearInterval(waiting);
}
