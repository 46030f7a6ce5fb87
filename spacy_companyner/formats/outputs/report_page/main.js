// Ties the parts together. What is shown follows from the address, so that Back and bookmarks work.

// The company whose view is open.
let onShow;
// The address whose view is open. After a click it lags behind the browser's, and a late scroll may end in between.
let shownHash;

const isOverview = () => !PAGES.has(location.hash) && !keysAt(location.hash).length;

function show(isFirst) {
  const keys = keysAt(location.hash);
  const [company, partner] = keys.map(companyAt);
  const stays = Boolean(company) && company === onShow;
  onShow = company;
  shownHash = location.hash;
  if (stays) showSentences(company, partner);
  else if (company) showCompany(company, partner);
  else if (keys.length) showMissing(keys[0]);
  else (PAGES.get(location.hash) ?? showOverview)();
  markCurrent();
  if (!stays && !isFirst) main.querySelector("h2").focus({ preventScroll: true });
  if (history.state) restorePosition(history.state);
  else if (!stays && !(isFirst && isOverview())) {
    main.scrollTop = 0;
    main.scrollIntoView();  // On a phone it lies below the ranking.
  }
}

// Each entry of the browser's history keeps its own position and filter.
function remember() {
  if (location.hash !== shownHash) return;
  const lengths = [...main.querySelectorAll(".list")].map((list) => list.childElementCount);
  const filter = { typed: search.value, ticked: onlyOwn.checked, order, type: typeFilter.value };
  history.replaceState({ lengths, pane: main.scrollTop, page: scrollY, filter }, "");
}

function restorePosition({ lengths, pane, page }) {
  main.querySelectorAll(".list").forEach((list, i) => list.growTo(lengths[i] - 1));
  main.scrollTop = pane;
  scrollTo(0, page);
}

function restoreFilter({ typed = "", ticked = false, order: chosen = order, type = "" } = {}) {
  typeFilter.value = type;
  [search.value, onlyOwn.checked, order] = [typed, ticked && entries.length > 0, chosen];
}

function filter() {
  showRanking();
  if (isOverview()) showOverview();
}

function growForPrinting() {
  for (const list of main.querySelectorAll(".list")) list.growTo(Infinity);
}

history.scrollRestoration = "manual";
search.addEventListener("input", filter);
search.addEventListener("keydown", (event) => event.key === "Enter" && ranking.querySelector(".row")?.click());
onlyOwn.addEventListener("change", filter);
typeFilter.addEventListener("change", filter);
for (const each of orderButtons) each.addEventListener("click", () => ((order = each.dataset.order), showRanking()));
addEventListener("keydown", moveByArrows);
addEventListener("hashchange", () => show(false));
addEventListener("resize", () => isOverview() && showOverview());
// Before a link is followed, and after anything else that changes what is to be kept.
addEventListener("click", (event) => (event.target.closest("a") ? remember() : setTimeout(remember)), true);
for (const kind of ["scrollend", "change"]) addEventListener(kind, remember, true);
addEventListener("beforeprint", growForPrinting);
matchMedia("print").addEventListener("change", (media) => media.matches && growForPrinting());
addEventListener("beforeunload", (event) => hasUnsaved && event.preventDefault());

restoreFilter(history.state?.filter);
showHeader();
showRanking();
show(true);
