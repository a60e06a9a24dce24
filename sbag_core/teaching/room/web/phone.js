// A student's phone. The server keeps the answers. The phone keeps who it is, and what it has not
// got through yet.

/** @import { MixData } from "../../../views/board/web/types.js" */
/** @import { RoundFile } from "./alone.js" */
/** @import { Message, PlayerState, Round } from "./types.js" */
import { Board } from "../../../views/board/web/board.js";
import { button, find, html, write } from "../../../views/board/web/dom.js";
import { inLowestTerms } from "../../../views/board/web/numbers.js";
import { recall, save } from "../../../views/board/web/storage.js";
import { Alone } from "./alone.js";
import { Connection } from "./connection.js";
import { drawColumns, drawHeading, drawTable } from "./parts.js";

/** @typedef {{do: string, round: number, answer: MixData | number, line?: string}} Answer */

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
  const token = recall("localStorage", `sbag-player-${code}`) ?? fresh;
  if (!save("localStorage", `sbag-player-${code}`, token)) {
    part("join").append("This browser stores nothing, so a reload makes you a new player.");
  }
  return token;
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
  /** @type {object | null} The request to join, until it is answered. */
  joining = null;
  isConnected = false;
  /** Which round is drawn, and whether it was open. */
  drawn = "";

  /**
   * @param {string} code The room's, or anything that tells this round's file from another.
   * @param {RoundFile | null} file
   */
  constructor(code, file) {
    this.key = `sbag-draft-${code}`;
    /** @type {{unconfirmed?: Answer, mix?: MixData, round?: number}} It outlasts a reload. */
    this.draft = recall("localStorage", this.key) ?? {};
    this.isAlone = Boolean(file);
    /** @type {(message: Message<PlayerState>) => void} */
    const receive = (message) => this.receive(message);
    const lost = () => {
      this.isConnected = false;
      // The server closes on whoever is slow to join, and that is no cause for alarm.
      if (this.state.player || this.joining || !this.drawn) {
        write(part("problem"), "No connection to the room. Trying again…");
      }
    };
    this.connection = file ? new Alone(file, `sbag-alone-${code}`, receive) : new Connection(
      new URL(location.pathname, location.href),
      { token: tokenFor(code) },
      receive,
      lost,
    );
    part("join").onsubmit = (event) => {
      event.preventDefault();
      this.joining = { do: "join", nickname: typed("nickname") };
      this.send(this.joining);
    };
    part("commit").onclick = () => this.board && this.answer(this.board.mix());
    part("copy").onclick = () => {
      getSelection()?.selectAllChildren(part("line"));
      // Unlike the clipboard's own API, this also works from a file and in a frame.
      if (document.execCommand("copy")) write(part("copy"), "✓ Copied");
    };
  }

  /** @param {object} message */
  send(message) {
    if (this.connection.send(message)) write(part("problem"), "");
  }

  /** @param {Phone["draft"]} changes */
  keep(changes) {
    save("localStorage", this.key, Object.assign(this.draft, changes));
  }

  /** @param {MixData | number} answer */
  answer(answer) {
    const line = this.isAlone ? this.board?.typedMix() : undefined;
    const unconfirmed = { do: "answer", round: this.round?.id ?? 0, answer, line };
    this.keep({ unconfirmed });
    this.send(unconfirmed);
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
    const { player, isRemoved } = this.state;
    const { unconfirmed } = this.draft;
    const isIn = unconfirmed?.round === this.round?.id && this.holds(unconfirmed?.answer);
    if (problem || isIn) this.keep({ unconfirmed: undefined });
    if (problem || player) this.joining = null;
    if (!this.isConnected) this.send(this.joining ?? this.draft.unconfirmed ?? { do: "look" });
    this.isConnected = true;
    part("join").hidden = Boolean(player || isRemoved);
    part("removed").hidden = !isRemoved;
    part("round").hidden = !player;
    write(part("who"), player?.number ? `Player ${player.number}: ${player.nickname}` : "");
    if (player) this.draw();
    else this.drawn = "the door";
    if (problem) write(part("problem"), problem);
    this.showStatus();
  }

  /**
   * Whether the server holds this answer.
   * @param {MixData | number | undefined} answer
   */
  holds(answer) {
    const { mix, choice } = this.state;
    if (typeof answer !== "object") return answer !== undefined && answer === choice;
    /** @type {(mix: MixData) => string} */
    const text = ({ weights }) => String(inLowestTerms(weights.map(BigInt)));
    return mix !== undefined && text(mix) === text(answer);
  }

  draw() {
    const { round, state, draft } = this;
    const wanted = `${round?.id} ${round?.isOpen}`;
    if (wanted === this.drawn) return;
    this.drawn = wanted;
    const main = part("round");
    this.board?.close();
    this.board = null;
    this.choices = [];
    main.replaceChildren();
    if (round?.isOpen) write(part("problem"), "");
    scrollTo(0, 0);
    if (!round) {
      html(main, "p", "", "You are in. The next round will appear here.");
      return;
    }
    drawHeading(main, round);
    for (const words of [state.verdict, state.role]) if (words) html(main, "p", "verdict", words);
    for (const words of [round.text, round.more]) if (words) html(main, "p", "", words);
    if (state.commitment) drawTable(main, state.commitment);
    const list = html(main, "div", "choices");
    const choices = round.isOpen ? state.choices ?? [] : [];
    this.choices = choices.map((words, place) => button(list, words, () => this.answer(place)));
    for (const table of round.tables ?? []) drawTable(main, table);
    if (round.board && round.scene?.panels.length) {
      const moved = round.isOpen && draft.round === round.id ? draft.mix : undefined;
      const own = round.isOpen || round.scene.hasHandle ? moved ?? state.mix : undefined;
      const scene = { ...round.scene, mix: own ?? round.scene.mix };
      this.board = new Board(html(main, "div"), round.board, scene, {
        onMove: () => this.showStatus(),
        onRelease: () => this.keep({ round: round.id, mix: this.board?.mix() }),
      });
    }
    drawColumns(main, round);
  }

  showStatus() {
    const { round, state, board } = this;
    const isMix = !this.choices.length;
    part("answer").hidden = !(state.player && round?.isOpen);
    part("commit").hidden = !isMix;
    this.choices.forEach((choice, place) => (choice.ariaPressed = String(place === state.choice)));
    const isIn = isMix ? board && this.holds(board.mix()) : typeof state.choice === "number";
    let words = "You have not answered yet.";
    if (this.draft.unconfirmed) {
      words = "Sending…";
    } else if (this.isAlone) {
      words = isIn ? "Hand in this line, in your teacher's form:" : "Answer, to get your line.";
    } else if (isIn) {
      words = "✓ Your answer is in. You can change it until the reveal.";
    } else if (isMix && state.mix) {
      words = "Your earlier odds count, unless you commit to these.";
    }
    write(part("status"), words);
    part("hand-in").hidden = !(isIn && state.line);
    write(part("line"), state.line ?? "");
    write(part("copy"), "Copy");
  }
}

const data = part("data").textContent;
/** @type {RoundFile | null} */
const file = JSON.parse(data);
const [, base, code] = location.pathname.match(/^(.*?)(?:\/join\/?([^/]*)|\/)$/) ?? [];
part("enter").onsubmit = (event) => {
  event.preventDefault();
  location.assign(`${base}/join/${typed("code").toUpperCase()}`);
};
if (file) new Phone(`${file.round.name}-${file.round.board?.key}-${data.length}`, file);
else if (code) new Phone(code.toUpperCase(), null);
else part("enter").hidden = false;
