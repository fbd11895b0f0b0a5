// Colours the query behind a plain text area, which keeps its keys, undo and screen-reader support.
"use strict";

const TOKENS = {
  comment: /#.*/,
  string: /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/,
  name: /<[^\s<>"{}]*>|[\w-]*:[\w-]*/,
  variable: /[?$][\p{L}\p{N}_]+/u,
  number: /\d[\d.]*/,
  keyword: /[A-Za-z]\w*/,
};
const TOKEN = new RegExp(Object.entries(TOKENS).map(([kind, form]) => `(?<${kind}>${form.source})`).join("|"), "gu");
// Proxies refuse much longer addresses.
const LONGEST_ADDRESS = 7000;

const area = document.querySelector(".editor textarea");
const copy = document.createElement("pre");
copy.setAttribute("aria-hidden", "true");
area.before(copy);

function colour() {
  copy.replaceChildren();
  let done = 0;
  for (const found of area.value.matchAll(TOKEN)) {
    const token = document.createElement("span");
    token.className = Object.keys(TOKENS).find((kind) => found.groups[kind] !== undefined);
    token.textContent = found[0];
    copy.append(area.value.slice(done, found.index), token);
    done = found.index + found[0].length;
  }
  copy.append(area.value.slice(done) + "\n");
}

colour();
area.addEventListener("input", colour);
window.addEventListener("pageshow", colour);
area.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) area.form.requestSubmit();
});
area.form.addEventListener("submit", () => {
  area.form.method = encodeURIComponent(area.value).length > LONGEST_ADDRESS ? "post" : "get";
});
