// A websocket that comes back by itself after sleep, a change of network or a restart.

/** @import { Message } from "./types.js" */

const CHECK_EVERY = 10_000;
/** A socket that has not answered for this long is taken for dead, even if it looks open. */
const PATIENCE = 8_000;

/** @template State */
export class Connection {
  /** @type {WebSocket | null} */
  socket = null;
  /** The timer that starts afresh, or 0 while no answer is awaited. */
  timer = 0;
  closing = new AbortController();

  /**
   * @param {URL} url
   * @param {object} hello The first message on each new socket.
   * @param {(message: Message<State>) => void} onMessage
   * @param {() => void} onLost
   */
  constructor(url, hello, onMessage, onLost) {
    this.url = url.href.replace(/^http/, "ws");
    this.hello = hello;
    this.onMessage = onMessage;
    this.onLost = onLost;
    const check = () => void this.send({ do: "look" });
    const { signal } = this.closing;
    this.checking = setInterval(check, CHECK_EVERY);
    document.addEventListener("visibilitychange", check, { signal });
    addEventListener("online", check, { signal });
    this.open();
  }

  open() {
    const socket = new WebSocket(this.url);
    this.socket = socket;
    this.timer = setTimeout(() => this.retry(), 2 * PATIENCE);
    socket.onopen = () => socket.send(JSON.stringify(this.hello));
    socket.onclose = () => this.retry();
    socket.onmessage = ({ data }) => {
      clearTimeout(this.timer);
      this.timer = 0;
      const message = JSON.parse(data);
      if (message.goodbye) this.close();
      this.onMessage(message);
    };
  }

  /**
   * Returns whether there was a socket to send it on.
   * @param {object} message
   */
  send(message) {
    if (this.socket?.readyState !== WebSocket.OPEN) return false;
    this.socket.send(JSON.stringify(message));
    this.timer ||= setTimeout(() => this.retry(), PATIENCE);
    return true;
  }

  retry() {
    this.drop();
    this.onLost();
    // At different moments, so that a class does not come back all at once.
    this.timer = setTimeout(() => this.open(), 500 + 1500 * Math.random());
  }

  drop() {
    clearTimeout(this.timer);
    if (!this.socket) return;
    this.socket.onclose = this.socket.onmessage = null;
    this.socket.close();
    this.socket = null;
  }

  close() {
    this.drop();
    clearInterval(this.checking);
    this.closing.abort();
  }
}
