// What the browser's tab remembers, so that a reload loses no answer. Where storage is blocked, it only forgets.
import { byId } from "./dom.js";

const FOLDER = `balasviz:${location.pathname.replace(/[^/]+$/, "")}`;

/** @param {string} key @param {unknown} [value] to store */
function stored(key, value) {
  try {
    if (value !== undefined) sessionStorage.setItem(key, JSON.stringify(value));
    return JSON.parse(sessionStorage.getItem(key) ?? "null");
  } catch {
    return null;
  }
}

export function noteIndex() {
  stored(FOLDER, true);
}

/** A page may have been uploaded alone, so it links only to an index that this tab has seen. */
export function offerIndex() {
  byId("index").hidden = !stored(FOLDER);
}

/** A student's moves, as calls of methods. A page that has changed since starts afresh. */
export class Journal {
  #key = `balasviz:${location.pathname}:${byId("data").textContent?.length}`;
  /** @type {[string, unknown][]} */
  #moves = stored(this.#key) ?? [];

  /** @template {Record<string, any>} T @param {T} subject */
  replayOn(subject) {
    for (const [method, argument] of this.#moves) subject[method](argument);
    return subject;
  }

  /** @param {Record<string, any>} subject @param {string} method @param {unknown} [argument] */
  call(subject, method, argument) {
    subject[method](argument);
    this.#moves.push([method, argument]);
    stored(this.#key, this.#moves);
  }

  clear() {
    stored(this.#key, (this.#moves = []));
  }
}
