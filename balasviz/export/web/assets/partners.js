// Pointing at a node, a cell or a note highlights the items in other panels that contain it or lie within it.

/** Store an element's decisions: j is x_j = 1, and -j is x_j = 0. @param {Element} element @param {number[] | null} fixed */
export function standsFor(element, fixed) {
  if (fixed) element.setAttribute("data-fixed", fixed.join(" "));
}

/** @param {Element} element */
export function decisionsOf(element) {
  return (element.getAttribute("data-fixed") ?? "").split(" ").filter(Boolean).map(Number);
}

/** @param {Element | null} pointed */
export function lightPartners(pointed) {
  for (const old of document.querySelectorAll(".partner")) old.classList.remove("partner");
  if (!pointed) return;
  const own = decisionsOf(pointed), panel = pointed.closest("section");
  pointed.classList.add("partner");
  for (const other of document.querySelectorAll("[data-fixed]")) {
    if (panel?.contains(other)) continue;
    const theirs = decisionsOf(other), [fewer, more] = own.length < theirs.length ? [own, theirs] : [theirs, own];
    if (fewer.every((j) => more.includes(j))) other.classList.add("partner");
  }
}

for (const type of ["pointerover", "focusin"]) {
  document.addEventListener(type, (event) => lightPartners(/** @type {Element} */ (event.target).closest("[data-fixed]")));
}
