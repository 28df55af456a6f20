// Keep the student's moves in the tab's storage, so that a reload loses no answer. The page works without it too.
import { byId } from "./dom.js";

const FOLDER = `balasviz:${location.pathname.replace(/[^/]+$/, "")}`;

/** Store `value`, if given, and return what `key` holds. @param {string} key @param {unknown} [value] */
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

/** Show the link to the index only if this tab has seen the index, as a page may have been uploaded alone. */
export function offerIndex() {
  byId("index").hidden = !stored(FOLDER);
}

/** Records a student's moves as method calls, to repeat after a reload. A changed page starts afresh. */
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
