// Conveniences only: every page reads in full without this script.
"use strict";
const all = (selector) => [...document.querySelectorAll(selector)];
const on = (id, event, handler) => document.getElementById(id)?.addEventListener(event, handler);
all(".scripted").forEach((control) => (control.hidden = false));

function filter() {
  const words = document.getElementById("search").value.toLowerCase().split(/\s+/);
  const chosen = Object.fromEntries(all("[data-filter]").map((menu) => [menu.dataset.filter, menu.value]));
  const rows = all("#filings tbody tr");
  for (const row of rows) {
    const text = `${row.textContent} ${row.dataset.words}`.toLowerCase();
    row.hidden = !(
      words.every((word) => text.includes(word)) &&
      ["ldc", "year"].every((name) => !chosen[name] || row.dataset[name] === chosen[name]) &&
      (!chosen.result || row.dataset.result.split(" ").includes(chosen.result))
    );
  }
  document.getElementById("shown").value = `${rows.filter((row) => !row.hidden).length} of ${rows.length} shown`;
}
on("filters", "input", filter);
// Going back to the index restores the controls, but not their effect.
if (document.getElementById("filters")) addEventListener("pageshow", filter);

on("expand", "click", ({ target }) => {
  const expand = target.textContent === "Expand all";
  all("details").forEach((fold) => (fold.open = expand));
  target.textContent = expand ? "Collapse all" : "Expand all";
});

on("copy", "click", async ({ target }) => {
  const list = document.getElementById("question-list");
  try {
    await navigator.clipboard.writeText(list.innerText);
    target.textContent = "Copied";
  } catch {
    getSelection().selectAllChildren(list);
    target.textContent = "Selected: now copy";
  }
});

function openLinked() {
  const fold = document.getElementById(location.hash.slice(1))?.closest("details");
  if (fold) fold.open = true;
}
addEventListener("hashchange", openLinked);
openLinked();

let closed = [];
addEventListener("beforeprint", () => (closed = all("details:not([open])")).forEach((fold) => (fold.open = true)));
addEventListener("afterprint", () => closed.forEach((fold) => (fold.open = false)));
