// The teacher's console, which is also what the projector shows. Its markup is in console.html.

/** @import { SavedRoom } from "./saved.js" */
/** @import { Invitation, Message, TeacherState } from "./types.js" */
import { button, find, html, set, write } from "../../../views/board/web/dom.js";
import { Connection } from "./connection.js";
import { download, forget, savedRooms, saveRoom } from "./saved.js";
import { Stage } from "./stage.js";

/** @typedef {{name: string, fingerprint: string}} GameName */

const SWITCHES = { names: "names", best: "best-few", door: "door" };
/** The controls that only the browser knows. A reload keeps them. */
const FORM = ["sets", "noisy", "payoffs", "question", "choices"];
const STARTS = ["lead", "follow", "at-once", "vote"];

export class Console {
  /** @type {SavedRoom | null} */
  room = null;
  /** @type {Connection<TeacherState> | null} */
  connection = null;
  /** @type {TeacherState | null} */
  state = null;
  /** @type {Invitation[]} */
  invitations = [];
  /** @type {GameName} The app's current game, which may not be the room's. */
  game = { name: "", fingerprint: "" };
  /** @type {SavedRoom[]} A room that has ended, and that the browser would not store. */
  unsaved = [];
  isConnected = false;
  showsLobby = true;
  wantsPretendClass = false;
  /** The players as they are drawn. */
  drawn = "";

  /**
   * @param {HTMLElement} root
   * @param {(room: SavedRoom | null) => void} ask Asks for the current game in that room, or in a
   *   new one. The answer comes through `enter`.
   */
  constructor(root, ask) {
    this.root = root;
    this.stage = new Stage(this.part("stage"));
    /** @type {(rehearses: boolean) => void} */
    const open = (rehearses) => {
      // Another tab may have opened one since this page was drawn.
      const running = runningRoom();
      this.wantsPretendClass = rehearses && !running;
      if (running) this.enter(running);
      else ask(null);
    };
    /** @type {Record<string, () => void>} */
    const actions = {
      open: () => open(false),
      rehearse: () => open(true),
      change: () => ask(this.room),
      lead: () =>
        this.send({ do: "lead", sets: Number(this.menu("sets").value), noisy: this.isNoisy() }),
      "at-once": () => this.send({ do: "at-once" }),
      follow: () => this.send({ do: "follow", payoffs: this.field("payoffs").checked }),
      vote: () => (this.part("ballot").hidden = !this.part("ballot").hidden),
      reveal: () => this.send({ do: "reveal" }),
      cancel: () => {
        const hasAnswers = this.state?.players.some((own) => own.hasAnswered && !own.isPretend);
        if (!hasAnswers || confirm("Cancel this round, and drop its answers?")) {
          this.send({ do: "cancel" });
        }
      },
      latest: () => this.removeLatest(),
      undo: () => this.send({ do: "undo" }),
      invite: () => (this.showsLobby = !this.showsLobby),
      download: () => this.room && download(this.room),
      pretend: () => this.togglePretendClass(),
      end: () => {
        const open = this.stage.round?.isOpen ? " The open round's answers go into the CSV." : "";
        if (confirm(`End this room for everyone?${open}`)) this.send({ do: "end" });
      },
    };
    for (const [id, action] of Object.entries(actions)) {
      this.part(id).onclick = ({ detail }) => {
        if (detail < 2) action();
        this.update();
      };
    }
    for (const [name, id] of Object.entries(SWITCHES)) {
      this.field(id).onchange = () => this.send({ do: "switch", name, on: this.field(id).checked });
    }
    this.menu("network").onchange = () => this.update();
    this.part("ballot").onsubmit = (event) => {
      event.preventDefault();
      const choices = this.field("choices").value.split("\n");
      this.send({ do: "vote", question: this.field("question").value, choices });
    };
    for (const id of FORM) {
      this.part(id).oninput = () => {
        const { type, checked, value } = this.field(id);
        if (!this.room) return;
        this.room.form = { ...this.room.form, [id]: type === "checkbox" ? checked : value };
        this.keep(this.room);
        this.update();
      };
    }
    this.enter(runningRoom());
  }

  /** @param {string} id Of an input, a menu or a text area. */
  field(id) {
    return /** @type {HTMLInputElement} */ (this.part(id));
  }

  isNoisy() {
    return !this.part("noise-choice").hidden && this.field("noisy").checked;
  }

  /** @param {string} id */
  part(id) {
    return find(this.root, `#${id}`, HTMLElement);
  }

  /** @param {string} id */
  menu(id) {
    return find(this.root, `#${id}`, HTMLSelectElement);
  }

  /** @param {string} words */
  tell(words) {
    write(this.part("problem"), words);
  }

  /** @param {object} message */
  send(message) {
    if (this.connection?.send(message)) this.tell("");
  }

  /** @param {SavedRoom | null} room */
  enter(room) {
    this.close();
    this.room = room;
    this.state = null;
    this.showsLobby = true;
    this.isConnected = false;
    if (room) {
      this.keep(room);
      this.connection = new Connection(
        new URL(`sbag-room/${room.code}`, location.href),
        { key: room.key, page: new URL(".", location.href).href },
        (message) => this.receive(room, message),
        () => {
          this.isConnected = false;
          this.tell("No connection to the server. Trying again…");
          this.update();
        },
      );
    }
    this.listEarlierRooms();
    this.update();
  }

  /** Call this when the console is taken off the page. The room goes on. */
  close() {
    this.connection?.close();
    this.stage.show(null);
  }

  /** @param {SavedRoom} room */
  keep(room) {
    if (!saveRoom(room)) {
      this.tell("This browser cannot store the room. Download it before a reload.");
    }
  }

  /**
   * @param {SavedRoom} room
   * @param {Message<TeacherState>} message
   */
  receive(room, { round, state, invitations, csv, problem, goodbye }) {
    if (csv) this.keep(Object.assign(room, { csv }));
    if (goodbye) {
      this.unsaved = saveRoom({ ...room, key: "" }) ? [] : [room];
      this.enter(null);
      this.tell(goodbye);
      return;
    }
    if (!this.isConnected) this.tell("");
    this.isConnected = true;
    if (this.wantsPretendClass) this.send({ do: "pretend" });
    this.wantsPretendClass = false;
    if (problem) this.tell(problem);
    if (invitations) {
      this.invitations = invitations;
      fill(this.menu("network"), invitations.map(({ address }) => [address, address]));
    }
    if (state) {
      this.state = state;
      if (fill(this.menu("sets"), state.ways)) this.restoreForm(room);
      for (const [name, id] of Object.entries(SWITCHES)) {
        this.field(id).checked = state.switches[name];
      }
    }
    if (round !== undefined) this.showsLobby = !round;
    if (round?.isOpen) this.part("ballot").hidden = true;
    // First, since a board is drawn for the room that it has.
    this.update();
    if (round !== undefined) this.stage.show(round);
    this.update();
  }

  /** @param {SavedRoom} room */
  restoreForm({ form = {} }) {
    for (const [id, value] of Object.entries(form)) {
      Object.assign(this.field(id), typeof value === "boolean" ? { checked: value } : { value });
    }
    this.menu("sets").selectedIndex = Math.max(this.menu("sets").selectedIndex, 0);
  }

  update() {
    const { room, state, game } = this;
    const { round } = this.stage;
    write(this.part("current"), game.name);
    this.part("outside").hidden = Boolean(room);
    this.part("inside").hidden = !room;
    if (!room) return;
    const isOpen = Boolean(round?.isOpen);
    const hasPretendClass = Boolean(state?.players.some((player) => player.isPretend));
    const shown = {
      cancel: isOpen,
      undo: Boolean(state?.canUndo),
      latest: Boolean(state && state.players.length > 1),
      "noise-choice": Boolean(state?.temperature) && this.menu("sets").value !== "1",
      lobby: this.showsLobby,
      stage: !this.showsLobby,
      best: !this.showsLobby && Boolean(state?.best.length),
      invite: Boolean(round),
      networks: this.invitations.length > 1,
      "set-choice": Boolean(state && state.ways.length > 1),
      "other-game": Boolean(state && !isOpen && state.game.fingerprint !== game.fingerprint),
    };
    for (const [id, isShown] of Object.entries(shown)) this.part(id).hidden = !isShown;
    for (const control of this.part("inside").querySelectorAll("button, input")) {
      control.toggleAttribute("disabled", !this.isConnected);
    }
    // These buttons keep their places, so that a second click on Reveal starts nothing.
    const barred = [...(isOpen ? STARTS : ["reveal"]), ...(state?.canFollow ? [] : ["follow"])];
    for (const id of barred) this.part(id).toggleAttribute("disabled", true);
    this.part("download").toggleAttribute("disabled", !room.csv);
    write(this.part("pretend"), `${hasPretendClass ? "Remove the" : "Add a"} pretend class`);
    this.showInvitation(room.code);
    if (!state) return;
    write(find(this.root, "#other-game span", HTMLElement), `The room plays ${state.game.name}.`);
    const noise = `Leaders face this class, at its temperature of ${state.temperature}`;
    write(find(this.root, "#noise-choice span", HTMLElement), noise);
    write(this.part("change"), `Play ${game.name} instead`);
    this.showPlayers(state, isOpen);
  }

  /** @param {string} code */
  showInvitation(code) {
    const invitation = this.invitations[this.menu("network").selectedIndex];
    this.part("qr").hidden = !invitation;
    this.part("local").hidden = !invitation?.isLocal;
    write(this.part("big-code"), code);
    if (!invitation) return;
    set(this.part("qr"), { src: invitation.picture, title: invitation.link });
    write(this.part("address"), invitation.address);
    write(this.part("invite"), `${invitation.address} · ${code}`);
  }

  /**
   * @param {TeacherState} state
   * @param {boolean} isOpen Whether a round is.
   */
  showPlayers({ players, best, switches }, isOpen) {
    const answered = players.filter((player) => player.hasAnswered).length;
    const pretend = players.filter((player) => player.isPretend).length;
    const count = isOpen ? `${answered} of ${players.length} answered` : `${players.length} joined`;
    const remarks = [pretend && `${pretend} pretend`, !switches.door && "door closed"];
    write(this.part("count"), [count, ...remarks].filter(Boolean).join(", "));
    const wanted = JSON.stringify([players, best]);
    if (wanted === this.drawn) return;
    this.drawn = wanted;
    this.part("best").replaceChildren();
    for (const [name, value] of best) html(html(this.part("best"), "li", "", name), "b", "", value);
    this.part("players").replaceChildren();
    for (const { number, nickname, isPretend, hasAnswered } of players) {
      const name = `${isPretend ? "pretend " : ""}player ${number}`;
      const remove = () => {
        if (confirm(`Remove ${name}?`)) this.send({ do: "remove", players: [number] });
      };
      const chip = button(this.part("players"), `${number} ${nickname}`.trim(), remove);
      set(chip, { title: `Remove ${name}`, "aria-label": `Remove ${name}` });
      chip.classList.toggle("answered", hasAnswered);
      chip.classList.toggle("pretend", isPretend);
    }
  }

  removeLatest() {
    const numbers = this.state?.players.map((player) => player.number) ?? [];
    const words = "Close the door, and remove every player from this number on:";
    const first = parseInt(prompt(words, String(Math.max(...numbers))) ?? "");
    if (!(first > 0)) return;
    this.send({ do: "switch", name: "door", on: false });
    this.send({ do: "remove", players: numbers.filter((number) => number >= first) });
  }

  togglePretendClass() {
    const pretend = this.state?.players.filter((player) => player.isPretend) ?? [];
    const players = pretend.map((player) => player.number);
    this.send(players.length ? { do: "remove", players } : { do: "pretend" });
  }

  listEarlierRooms() {
    const list = this.part("earlier");
    const rooms = [...this.unsaved, ...savedRooms()].filter((room) => room.csv);
    list.replaceChildren();
    if (rooms.length) html(list, "h2", "", "Earlier rooms, kept in this browser");
    for (const room of rooms) {
      const row = html(list, "div", "row");
      const when = new Date(room.opened).toLocaleString([], {
        dateStyle: "medium",
        timeStyle: "short",
      });
      html(row, "span", "", `${room.code}, ${when}`);
      button(row, "Download as CSV", () => download(room));
      button(row, "Delete", () => {
        if (!confirm(`Delete the rounds of ${room.code}?`)) return;
        this.unsaved = this.unsaved.filter((other) => other !== room);
        forget(room);
        this.listEarlierRooms();
      });
    }
  }
}

const runningRoom = () => savedRooms().find((room) => room.key) ?? null;

/**
 * Gives a menu these options, and returns whether they are new to it. If not, its choice stays.
 * @param {HTMLSelectElement} menu
 * @param {string[][]} options Each is a label and a value.
 */
function fill(menu, options) {
  if (menu.textContent === options.map(([label]) => label).join("")) return false;
  menu.replaceChildren(...options.map(([label, value]) => new Option(label, value)));
  return true;
}
