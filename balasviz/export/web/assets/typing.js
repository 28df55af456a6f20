// Typing a key's label presses it, so that "out(urn)" or "x3" can be typed as in the terminal.

export class Typing {
  text = "";

  /** @param {string[]} labels @param {(key: number) => void} press */
  constructor(labels, press) {
    this.labels = labels.map((label) => label.toLowerCase());
    this.press = press;
  }

  /** @param {string} start */
  #keysFrom(start) {
    return this.labels.filter((label) => label.startsWith(start));
  }

  get remark() {
    return !this.text || this.#keysFrom(this.text).length ? this.text : `No button begins with "${this.text}". Press Backspace to delete the last character.`;
  }

  /**
   * Take a key press, and return whether it was part of a label. x1 waits for a space or Enter if x10 exists too.
   * @param {string} key
   */
  takes(key) {
    const isEnd = [" ", ",", "Enter"].includes(key), char = key.length === 1 ? key.toLowerCase() : "";
    if (!this.text && (!char || /\d/.test(char) || !this.#keysFrom(char).length)) return false;
    if (key === "Backspace") this.text = this.text.slice(0, -1);
    else if (!isEnd && !char) return false;
    else if (!isEnd || this.#keysFrom(this.text + char).length) this.text += char;
    const match = this.labels.indexOf(this.text);
    if (match >= 0 && (isEnd || this.#keysFrom(this.text).length === 1)) {
      this.text = "";
      this.press(match);
    }
    return true;
  }
}
