// A student's phone. The server keeps the answers, so all that it stores is who it is.

/** @import { MixData } from "../../../views/board/web/types.js" */
/** @import { Message, PlayerState, Round } from "./types.js" */
import { Board } from "../../../views/board/web/board.js";
import { button, find, html, write } from "../../../views/board/web/dom.js";
import { inLowestTerms } from "../../../views/board/web/numbers.js";
import { Connection } from "./connection.js";
import { drawHeading, drawTable, drawTally } from "./parts.js";

/** @type {(id: string) => HTMLElement} */
const part = (id) => find(document, `#${id}`, HTMLElement);
/** @type {(id: string) => string} */
const typed = (id) => find(document, `#${id}`, HTMLInputElement).value.trim();

/**
 * Returns the secret by which that room knows this phone. It is stored before it is first sent.
 * @param {string} code
 */
function tokenFor(code) {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  const fresh = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  try {
    const token = localStorage.getItem(`sbag-player-${code}`) ?? fresh;
    localStorage.setItem(`sbag-player-${code}`, token);
    return token;
  } catch {
    part("join").append("This browser stores nothing, so a reload makes you a new player.");
    return fresh;
  }
}

class Phone {
  /** @type {Round | null} */
  round = null;
  /** @type {PlayerState} */
  state = { player: null };
  /** @type {Board | null} */
  board = null;
  /** @type {HTMLButtonElement[]} */
  choices = [];
  /** @type {{do: string, round: number, answer: MixData | number} | null} Not yet confirmed. */
  unconfirmed = null;
  isConnected = false;
  /** Which round is drawn, and whether it was open. */
  drawn = "";

  /** @param {string} code */
  constructor(code) {
    /** @type {Connection<PlayerState>} */
    this.connection = new Connection(
      new URL(location.pathname, location.href),
      { token: tokenFor(code) },
      (message) => this.receive(message),
      () => {
        this.isConnected = false;
        write(part("problem"), "No connection to the room. Trying again…");
      },
    );
    part("join").onsubmit = (event) => {
      event.preventDefault();
      this.send({ do: "join", nickname: typed("nickname") });
    };
    part("commit").onclick = () => this.board && this.answer(this.board.mix());
  }

  /** @param {object} message */
  send(message) {
    if (this.connection.send(message)) write(part("problem"), "");
  }

  /** @param {MixData | number} answer */
  answer(answer) {
    this.unconfirmed = { do: "answer", round: this.round?.number ?? 0, answer };
    this.send(this.unconfirmed);
    this.showStatus();
  }

  /** @param {Message<PlayerState>} message */
  receive({ round, state, problem, goodbye }) {
    if (goodbye) {
      for (const id of ["join", "round", "answer"]) part(id).hidden = true;
      part("enter").hidden = false;
      write(part("who"), "");
      write(part("problem"), goodbye);
      return;
    }
    if (round !== undefined) this.round = round;
    if (state) this.state = state;
    if (problem || (this.unconfirmed && this.holds(this.unconfirmed.answer))) {
      this.unconfirmed = null;
    }
    if (!this.isConnected) this.send(this.unconfirmed ?? { do: "look" });
    this.isConnected = true;
    const { player } = this.state;
    part("join").hidden = Boolean(player);
    part("round").hidden = !player;
    write(part("who"), player ? `Player ${player.number}: ${player.nickname}` : "");
    if (player) this.draw();
    if (problem) write(part("problem"), problem);
    this.showStatus();
  }

  /**
   * Whether the server holds this answer.
   * @param {MixData | number} answer
   */
  holds(answer) {
    const { mix, choice } = this.state;
    if (typeof answer === "number") return answer === choice;
    /** @type {(mix: MixData) => string} */
    const text = ({ weights }) => String(inLowestTerms(weights.map(BigInt)));
    return mix !== undefined && text(mix) === text(answer);
  }

  draw() {
    const { round, state } = this;
    const wanted = `${round?.number} ${round?.isOpen}`;
    if (wanted === this.drawn) return;
    this.drawn = wanted;
    const main = part("round");
    this.board?.close();
    this.board = null;
    this.choices = [];
    main.replaceChildren();
    if (this.isConnected && round?.isOpen) write(part("problem"), "");
    scrollTo(0, 0);
    if (!round) {
      html(main, "p", "", "You are in. The first round will appear here.");
      return;
    }
    drawHeading(main, round);
    if (state.verdict) html(main, "p", "verdict", state.verdict);
    html(main, "p", "", round.text);
    if (state.commitment) drawTable(main, state.commitment);
    const list = html(main, "div", "choices");
    const choices = round.isOpen ? state.choices ?? round.choices ?? [] : [];
    this.choices = choices.map((words, place) => button(list, words, () => this.answer(place)));
    for (const table of round.tables) drawTable(main, table);
    if (round.board && round.scene?.panels.length) {
      const scene = { ...round.scene, mix: state.mix ?? round.scene.mix };
      const onMove = () => this.showStatus();
      this.board = new Board(html(main, "div"), round.board, scene, { onMove });
    }
    if (round.tally) drawTally(main, round);
  }

  showStatus() {
    const { round, state, board } = this;
    const isLead = round?.kind === "lead";
    part("answer").hidden = !(state.player && round?.isOpen);
    part("commit").hidden = !isLead;
    this.choices.forEach((choice, place) => (choice.ariaPressed = String(place === state.choice)));
    let words = "You have not answered yet.";
    if (this.unconfirmed) {
      words = "Sending…";
    } else if (isLead ? board && this.holds(board.mix()) : typeof state.choice === "number") {
      words = "✓ Your answer is in. You can change it until the reveal.";
    } else if (isLead && state.mix) {
      words = "Your earlier odds count, unless you commit to these.";
    }
    write(part("status"), words);
  }
}

const [, base, code] = location.pathname.match(/^(.*?)(?:\/join\/?([^/]*)|\/)$/) ?? [];
part("enter").onsubmit = (event) => {
  event.preventDefault();
  location.assign(`${base}/join/${typed("code").toUpperCase()}`);
};
if (code) new Phone(code.toUpperCase());
else part("enter").hidden = false;
