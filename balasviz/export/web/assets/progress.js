// Save a student's place in each lesson. If the browser blocks its storage, the page works but forgets the place.

const VERSION = 1;

/** @param {string} name @returns {{page: number, done: boolean}} */
export function loadProgress(name) {
  try {
    const { page, done } = JSON.parse(localStorage.getItem(`balasviz:${name}`) ?? "{}");
    return { page: Number.isInteger(page) ? page : 0, done: done === true };
  } catch {
    return { page: 0, done: false };
  }
}

/** @param {string} name @param {number} page */
export function saveProgress(name, page, isDone = false) {
  try {
    const done = isDone || loadProgress(name).done;
    localStorage.setItem(`balasviz:${name}`, JSON.stringify({ version: VERSION, page, done }));
  } catch {
    // The address bar still has the page's number.
  }
}
