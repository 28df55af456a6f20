// The student's place in a run, which moves from one scene to the next. It mirrors scene/cursor.py.

export class Cursor {
  index = 0; // This is the step's position among the steps that the page holds.
  place = 0; // This is the scene's position within the step.
  isOpening = true; // The opening screen comes before the first step.
  detail = false;
  hold = false;

  /** @param {ReplayStep[]} steps */
  constructor(steps) {
    this.steps = steps;
  }

  get step() {
    return this.steps[this.index];
  }

  get #scenes() {
    const { held, summary, details } = this.step;
    return [...(this.hold && held ? [held] : []), ...(this.detail ? details : [summary])];
  }

  get scene() {
    return this.#scenes[this.place];
  }

  get isAtEnd() {
    return !this.isOpening && this.index === this.steps.length - 1 && this.place === this.#scenes.length - 1;
  }

  /** Under Hold, return the number of steps whose outcome has been shown. Return null if nothing is held back. */
  get stepsShown() {
    if (!this.hold || this.isAtEnd) return null;
    return this.step.number + (this.place === this.#scenes.length - 1 ? 1 : 0);
  }

  /** @param {number} index */
  go(index, place = 0) {
    this.isOpening = false;
    this.index = Math.max(0, Math.min(index, this.steps.length - 1));
    this.place = Math.max(0, Math.min(place, this.#scenes.length - 1));
  }

  forward() {
    if (this.isOpening) this.go(0);
    else if (this.place + 1 < this.#scenes.length) this.place += 1;
    else if (!this.isAtEnd) this.go(this.index + 1);
  }

  back() {
    if (this.place) this.place -= 1;
    else if (this.index) this.go(this.index - 1, Infinity);
    else this.isOpening = true;
  }

  /** Go to the next or the previous solution or stage. @param {1 | -1} direction */
  toEvent(direction) {
    if (this.isOpening) {
      if (direction < 0) return;
      this.index = -1;
    }
    do this.go(this.index + direction);
    while (!this.step.isEvent && this.steps[this.index + direction]);
  }

  /** Return the link to this place, such as #start, #step=4 or #step=4&detail=2. */
  get link() {
    if (this.isOpening) return "#start";
    const place = `=${this.place}`;
    return `#step=${this.step.number}${this.detail ? `&detail${place}` : ""}${this.hold ? `&hold${place}` : ""}`;
  }

  /** Go to a link's place. If it names neither detail nor hold, both modes stay. @param {URLSearchParams} link */
  follow(link) {
    const number = (/** @type {string} */ name) => parseInt(link.get(name) ?? "") || 0;
    if (link.has("detail") || link.has("hold")) [this.detail, this.hold] = [link.has("detail"), link.has("hold")];
    this.go(number("step") - this.steps[0].number, number("detail") || number("hold"));
    this.isOpening = !link.has("step");
  }
}
