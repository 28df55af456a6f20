// The site's index: it shows the progress in each lesson, if the browser shares its storage between the pages.
import { make } from "./dom.js";
import { loadProgress } from "./progress.js";
import { noteIndex } from "./tab.js";

noteIndex();
for (const link of document.querySelectorAll("[data-lesson]")) {
  const { page, done } = loadProgress(link.getAttribute("data-lesson") ?? "");
  if (done || page) make("span", link, "one", done ? "✓ You have finished this lesson." : `You stopped at page ${page + 1}.`);
}
