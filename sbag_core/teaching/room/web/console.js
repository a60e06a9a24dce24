// The teacher's console, which is also what the projector shows. Its markup is in console.html.

/** @import { SavedRoom } from "./saved.js" */
/** @import { Invitation, Message, TeacherState } from "./types.js" */
import { button, find, html, set, write } from "../../../views/board/web/dom.js";
import { Connection } from "./connection.js";
import { download, forget, save, savedRooms } from "./saved.js";
import { Stage } from "./stage.js";

/** @typedef {{name: string, fingerprint: string}} GameName */

const SWITCHES = { names: "names", best: "best-few", door: "door" };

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
      this.wantsPretendClass = rehearses;
      ask(null);
    };
    /** @type {Record<string, () => void>} */
    const actions = {
      open: () => open(false),
      rehearse: () => open(true),
      change: () => ask(this.room),
      lead: () => this.send({ do: "lead", sets: Number(this.menu("sets").value) }),
      follow: () => this.send({ do: "follow", payoffs: this.input("payoffs").checked }),
      vote: () => (this.part("ballot").hidden = !this.part("ballot").hidden),
      reveal: () => this.send({ do: "reveal" }),
      invite: () => (this.showsLobby = !this.showsLobby),
      download: () => this.room && download(this.room),
      pretend: () => this.togglePretendClass(),
      end: () => confirm("End this room for everyone?") && this.send({ do: "end" }),
    };
    for (const [id, action] of Object.entries(actions)) {
      this.part(id).onclick = ({ detail }) => {
        // The second click of a double click would land on the button that has taken this place.
        if (detail < 2) action();
        this.update();
      };
    }
    for (const [name, id] of Object.entries(SWITCHES)) {
      this.input(id).onchange = () => this.send({ do: "switch", name, on: this.input(id).checked });
    }
    this.menu("network").onchange = () => this.update();
    this.part("ballot").onsubmit = (event) => {
      event.preventDefault();
      const choices = find(root, "#choices", HTMLTextAreaElement).value.split("\n");
      this.send({ do: "vote", question: this.input("question").value, choices });
    };
    this.enter(savedRooms().find((room) => room.key) ?? null);
  }

  /** @param {string} id */
  part(id) {
    return find(this.root, `#${id}`, HTMLElement);
  }

  /** @param {string} id */
  input(id) {
    return find(this.root, `#${id}`, HTMLInputElement);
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
    if (!save(room)) this.tell("This browser cannot store the room. Download it before a reload.");
  }

  /**
   * @param {SavedRoom} room
   * @param {Message<TeacherState>} message
   */
  receive(room, { round, state, invitations, csv, problem, goodbye }) {
    if (goodbye) {
      this.unsaved = save({ ...room, key: "" }) ? [] : [room];
      this.enter(null);
      this.tell(goodbye);
      return;
    }
    if (!this.isConnected) this.tell("");
    this.isConnected = true;
    if (this.wantsPretendClass) this.send({ do: "pretend" });
    this.wantsPretendClass = false;
    if (problem) this.tell(problem);
    if (csv) this.keep(Object.assign(room, { csv }));
    if (invitations) {
      this.invitations = invitations;
      fill(this.menu("network"), invitations.map(({ address }) => [address, address]));
    }
    if (state) {
      this.state = state;
      fill(this.menu("sets"), state.setCounts.map((n) => [`${n} ${state.setWord}`, String(n)]));
      for (const [name, id] of Object.entries(SWITCHES)) {
        this.input(id).checked = state.switches[name];
      }
    }
    if (round) this.showsLobby = false;
    if (round?.isOpen) this.part("ballot").hidden = true;
    // First, since a board is drawn for the room that it has.
    this.update();
    if (round) this.stage.show(round);
    this.update();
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
      lead: !isOpen,
      follow: !isOpen,
      vote: !isOpen,
      reveal: isOpen,
      lobby: this.showsLobby,
      stage: !this.showsLobby,
      best: !this.showsLobby && Boolean(state?.best.length),
      invite: Boolean(round),
      networks: this.invitations.length > 1,
      "set-choice": Boolean(state && state.setCounts.length > 1),
      "other-game": Boolean(state && !isOpen && state.game.fingerprint !== game.fingerprint),
    };
    for (const [id, isShown] of Object.entries(shown)) this.part(id).hidden = !isShown;
    for (const control of this.part("inside").querySelectorAll("button, input")) {
      control.toggleAttribute("disabled", !this.isConnected);
    }
    this.part("follow").toggleAttribute("disabled", !(this.isConnected && state?.canFollow));
    this.part("download").toggleAttribute("disabled", !room.csv);
    write(this.part("pretend"), `${hasPretendClass ? "Remove the" : "Add a"} pretend class`);
    this.showInvitation(room.code);
    if (!state) return;
    write(find(this.root, "#other-game span", HTMLElement), `The room plays ${state.game.name}.`);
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

/**
 * Gives a menu these options. If it has them already, its choice stays.
 * @param {HTMLSelectElement} menu
 * @param {string[][]} options Each is a label and a value.
 */
function fill(menu, options) {
  if (menu.textContent === options.map(([label]) => label).join("")) return;
  menu.replaceChildren(...options.map(([label, value]) => new Option(label, value)));
}
