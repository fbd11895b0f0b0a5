// A tree that is taller than the window starts scrolled to the open unit.
"use strict";

const tree = document.querySelector(".tree");
const below = tree.querySelector("[aria-current]").getBoundingClientRect().top - tree.getBoundingClientRect().top;
if (below > tree.clientHeight / 2) tree.scrollTop = below - tree.clientHeight / 3;
