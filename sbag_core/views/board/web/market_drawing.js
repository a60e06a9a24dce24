// The market in SVG: how likely each medium is bought, the follower's markers, and the fates.

/** @import { MarketPanel } from "./market.js" */
/** @import { MediumData, RowData } from "./types.js" */
import { makeButton, set, shape } from "./dom.js";
import { diamond, drawLabel, EdgeLabels, fitted, LETTER, nodeShape } from "./graph.js";
import { decimal } from "./numbers.js";

const FATES = ["kept", "stolen", "fresh"];
/** In a picture that is fewer ems wide, the players' marks stand for their names. */
const ROOM_FOR_WORDS = 24;
let patternCount = 0;

/** @type {(row: RowData) => string} */
const sizeNote = ({ sizeText }) => (sizeText ? ` (${sizeText})` : "");

export class MarketDrawing {
  /** @type {{id: number, polygon: SVGElement}[]} The follower's markers, with their media. */
  markers = [];

  /** @param {MarketPanel} panel */
  constructor({ board, market, frame, isRoomy, hasLabels }) {
    const { em } = board;
    const { media, rows, links } = market;
    const { clientWidth: width, clientHeight: height } = frame;
    this.board = board;
    this.market = market;
    this.isRoomy = isRoomy;
    this.width = width;
    this.height = height;
    this.svg = shape(frame, "svg", { width, height, class: isRoomy ? "" : "dense" });

    /** @type {(names: string[]) => number} */
    const widest = (names) => Math.max(...names.map((name) => [...name].length), 1) * LETTER * em;
    if (isRoomy) {
      this.radius = 0.8 * em;
      this.mediumX = this.radius + 3;
      this.barWidth = Math.min(7.5 * em, 0.36 * width);
      this.barX = width - this.barWidth;
    } else {
      const mediaNames = widest(media.map((medium) => medium.label));
      const rowNames = widest(rows.map((row) => `${row.label}${sizeNote(row)} `));
      this.radius = Math.min(0.42 * (height / media.length), 0.6 * em);
      this.mediumX = Math.min(mediaNames, 0.3 * width) + this.radius + 8;
      this.barWidth = Math.min(3 * em, 0.08 * width);
      this.barX = width - this.barWidth - Math.min(rowNames, 0.36 * width);
    }

    let crowding = links.length > 30 ? " busy" : "";
    if (links.length > 100) crowding = " crowded";
    /** For each medium, the group that holds its lines. */
    this.bundles = media.map(() => shape(this.svg, "g", { class: `bundle${crowding}` }));
    this.links = this.drawLinks(hasLabels);
    this.media = media.map((medium, place) => this.drawMedium(medium, this.y(place, media.length)));
    const id = `sbag-stripes-${++patternCount}`;
    const stripes = shape(this.svg, "pattern", { id, width: 6, height: 6 });
    set(stripes, { patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" });
    shape(stripes, "rect", { width: 4, height: 6, class: "fresh" });
    this.rows = rows.map((row, place) => this.drawRow(row, place, id));
  }

  /**
   * The height of the node at `place`, in a column of `count`.
   * @param {number} place
   * @param {number} count
   */
  y(place, count) {
    return ((place + 0.5) * this.height) / count + (this.isRoomy ? 0.1 * this.board.em : 0);
  }

  /** @param {boolean} hasLabels */
  drawLinks(hasLabels) {
    const { media, rows, links } = this.market;
    const labels = new EdgeLabels(0.9 * this.board.em);
    return links.map(({ medium, row, label }) => {
      const place = media.findIndex(({ id }) => id === medium);
      const ends = {
        x1: this.mediumX + 2.6 * this.radius,
        y1: this.y(place, media.length),
        x2: this.barX - 0.6 * this.board.em,
        y2: this.y(row, rows.length),
      };
      /** @type {SVGElement[]} */
      const parts = [shape(this.bundles[place], "line", ends)];
      if (label) {
        shape(parts[0], "title", {}, `${media[place].name} to ${rows[row].name}: ${label}`);
      }
      const spot = hasLabels && labels.place(ends, label);
      if (spot) {
        parts.push(shape(this.svg, "g", { class: "pill" }));
        drawLabel(parts[1], spot);
      }
      return { edge: `${medium}:${row}`, parts };
    });
  }

  /**
   * @param {MediumData} medium
   * @param {number} y
   */
  drawMedium({ id, name, label }, y) {
    const { board, mediumX: x, radius } = this;
    const group = shape(this.svg, "g", { class: "medium" });
    shape(group, "title", {}, name);
    const width = Math.max(x + 3 * radius, 4 * board.em);
    const height = this.isRoomy ? 3.4 * board.em : 2.3 * radius;
    const top = y - height * (this.isRoomy ? 0.6 : 0.5);
    shape(group, "rect", { x: 0, y: top, width, height, rx: 4, class: "target" });
    nodeShape(group, "medium", x, y, radius, "box");
    const level = shape(group, "rect", { x: x - radius, width: 2 * radius, rx: 2, class: "kept" });
    if (this.isRoomy) {
      shape(group, "text", { x: 2, y: y - radius - 0.7 * board.em }, label);
    } else {
      const room = Math.round((x - radius - 8) / (LETTER * board.em));
      shape(group, "text", { x: x - radius - 5, y, class: "end" }, fitted(label, room));
    }
    if (board.picker.takesClicks()) makeButton(group, name, () => board.picker.click(id));
    return { id, group, level, y };
  }

  /**
   * @param {RowData} row
   * @param {number} place
   * @param {string} stripes The id of the pattern that fills the stolen part.
   */
  drawRow(row, place, stripes) {
    const { name, label } = row;
    const { board, barX: x, barWidth: width, isRoomy } = this;
    const { em } = board;
    const y = this.y(place, this.market.rows.length);
    const height = (isRoomy ? 1 : 0.8) * em;
    const group = shape(this.svg, "g", { class: "row" });
    group.classList.toggle("chosen", place === board.scene.customer);
    const size = sizeNote(row);
    shape(group, "title", {}, name + size);
    const room = (isRoomy ? 0.6 * this.width : this.width - x - width) / (LETTER * em) -
      size.length;
    const words = fitted(label, Math.floor(room)) + size;
    if (isRoomy) shape(group, "text", { x: x + width, y: y - 1.15 * em, class: "end" }, words);
    else shape(group, "text", { x: x + width + 5, y }, words);

    nodeShape(group, "customer", x - 0.6 * em, y, 0.42 * height, "person");
    const bar = { x, y: y - height / 2, height };
    shape(group, "rect", { ...bar, width, class: "nobody" });
    const parts = FATES.map((fate) => shape(group, "rect", { ...bar, width: 0, class: fate }));
    parts[1].style.fill = `url(#${stripes})`;
    const counts = isRoomy &&
      shape(group, "text", { x: x + width, y: y + 1.15 * em, class: "tick end haloed" });
    const { onPick } = board.listeners;
    if (onPick && !this.market.grouped) makeButton(group, name, () => onPick({ customer: place }));
    return { parts, counts };
  }

  /**
   * @param {Map<number, number>} odds Each medium's probability, by its id.
   * @param {number[] | null} fates Three shares for each row.
   */
  show(odds, fates) {
    const { radius, board } = this;
    const followed = board.isAnswered() ? board.marketReply().media : [];
    this.media.forEach(({ id, group, level, y }, place) => {
      const share = odds.get(id) ?? 0;
      set(level, { y: y + radius - 2 * radius * share, height: 2 * radius * share });
      this.bundles[place].classList.toggle("led", share > 0);
      this.bundles[place].classList.toggle("followed", followed.includes(id));
      const isPicked = board.picker.picked().includes(id);
      group.classList.toggle("drafted", isPicked && board.scene.clicks === "mix");
      if (group.hasAttribute("role")) set(group, { "aria-pressed": isPicked });
    });
    this.moveMarkers(followed);
    if (!board.shows("fates")) return;
    for (const place of this.rows.keys()) {
      this.showRow(place, fates?.slice(3 * place, 3 * place + 3) ?? null);
    }
  }

  /**
   * @param {number} place
   * @param {number[] | null} shares Null while the follower has not answered.
   */
  showRow(place, shares) {
    const { parts, counts } = this.rows[place];
    let x = this.barX;
    (shares ?? [0, 0, 0]).forEach((share, fate) => {
      set(parts[fate], { x, width: share * this.barWidth });
      x += share * this.barWidth;
    });
    if (!counts) return;
    const { size } = this.market.rows[place];
    const [kept, stolen, fresh] = (shares ?? []).map((share) => size * share);
    const [led, followed] = shares ? [decimal(kept, 4), decimal(stolen + fresh, 4)] : [];
    const isNarrow = this.width < ROOM_FOR_WORDS * this.board.em;
    counts.textContent = shares && !isNarrow ? `leader ${led}, follower ${followed}` : "";
    if (!shares || !isNarrow) return;
    shape(counts, "tspan", { class: "kept" }, "■").after(` ${led} `);
    shape(counts, "tspan", { class: "fresh" }, "◆").after(` ${followed}`);
  }

  /**
   * A marker whose medium is still bought stays. The others jump to the new media.
   * @param {number[]} followed
   */
  moveMarkers(followed) {
    const free = this.markers.filter(({ id }) => !followed.includes(id));
    this.markers = this.markers.filter(({ id }) => followed.includes(id));
    for (const { id, y } of this.media) {
      if (!followed.includes(id) || this.markers.some((marker) => marker.id === id)) continue;
      const points = diamond(0.8 * this.radius);
      const polygon = free.shift()?.polygon ??
        shape(this.svg, "polygon", { points, class: "marker" });
      polygon.style.transform = `translate(${this.mediumX + 2 * this.radius}px, ${y}px)`;
      this.markers.push({ id, polygon });
    }
    for (const { polygon } of free) polygon.remove();
  }

  /** @param {string} edges As a typeset number names them: "0:1 2:1". */
  light(edges) {
    const named = this.market.grouped ? [] : edges.split(" ");
    for (const { edge, parts } of this.links) {
      for (const part of parts) part.classList.toggle("lit", named.includes(edge));
    }
  }
}
