// Conveniences for the desk. Every page works without them.

const form = document.querySelector("form.describe");

form?.addEventListener("click", (event) => {
  if (event.target.name !== "add") return;
  event.preventDefault();
  const last = [...event.target.closest(".control").querySelectorAll(".row")].at(-1);
  const row = last.cloneNode(true);
  for (const input of row.children) input.value = "";
  last.after(row);
  row.firstElementChild.focus();
});

// An option's value is the name. Namesakes get their details after it, which are taken off when one is chosen.
let offered = new Map();
let asked = 0;
form?.addEventListener("input", async ({ target }) => {
  if (target.getAttribute("list") !== "found") return;
  const chosen = offered.get(target.value);
  target.parentElement.lastElementChild.value = chosen?.iri ?? "";
  if (chosen) {
    target.value = chosen.name;
    return;
  }
  const turn = ++asked;
  await new Promise((resolve) => setTimeout(resolve, 150));
  if (turn !== asked) return;
  const query = new URLSearchParams({ field: target.closest(".control").dataset.field, q: target.value });
  const found = await fetch(`${form.dataset.lookup}?${query}`).then((answer) => answer.json()).catch(() => []);
  if (turn !== asked) return;
  const isShared = (each) => found.some((other) => other !== each && other.name === each.name);
  offered = new Map(found.map((each, n) => [isShared(each) ? `${each.name} (${each.detail || n + 1})` : each.name, each]));
  document.getElementById("found").replaceChildren(...[...offered].map(([value, each]) => new Option(each.detail, value)));
});
form?.addEventListener("focusout", () => {
  asked++;
  offered = new Map();
  document.getElementById("found").replaceChildren();
});

// What is accepted is what was checked, so a change of the options must be checked first.
const options = document.querySelector("form[data-unsettles]");
options?.addEventListener("change", () => {
  const button = document.getElementById(options.dataset.unsettles);
  if (button) Object.assign(button, { disabled: true, title: "Check again first" });
});

async function follow() {
  const answer = await fetch(location.href, { headers: { "X-Polling": "1" } }).catch(() => null);
  const newer = answer && new DOMParser().parseFromString(await answer.text(), "text/html").getElementById("progress");
  if (answer && !newer) return location.reload();
  if (newer) document.getElementById("progress").replaceWith(newer);
  setTimeout(follow, 400);
}
if (document.getElementById("progress")) follow();
