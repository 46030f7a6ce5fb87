// The ranked list of companies, with its search box and its filter.

const search = document.getElementById("search");
const onlyOwn = document.getElementById("only-own");
const ranking = document.getElementById("ranking");
const orderButtons = [...document.querySelectorAll("[data-order]")];
let order = "stories";

const passesFilter = (company) => company.own || !onlyOwn.checked;

// A search also finds the entries that were not mentioned, since that is an answer too.
function matching() {
  const shown = (search.value.trim() ? everyCompany : companies).filter(passesFilter).filter(hasChosenEvent);
  return searched(shown.sort((a, b) => b[order] - a[order]), search.value);
}

function showRanking() {
  const found = matching();
  const most = found.reduce((high, company) => Math.max(high, company[order]), 1);
  for (const each of orderButtons) each.setAttribute("aria-pressed", each.dataset.order === order);
  document.getElementById("matches").textContent = counted(found.length, "company", "companies");
  ranking.replaceChildren(found.length
    ? growingList(found, (company, i) => rankingRow(company, i, company[order] / most))
    : note("No company matches."));
  ranking.scrollTop = 0;
  markCurrent();
}

function rankingRow(company, i, share) {
  const name = html("span", { class: "who" }, ownStar(company), nameOf(company));
  name.style.setProperty("--share", share);
  return html("a",
    {
      class: classes({ row: true, own: company.own }), href: address(company), title: company.name, tabindex: -1,
      "aria-current": company === onShow,
    },
    html("span", { class: "place" }, figure(i + 1)),
    name,
    [company.stories, company.documents, company.mentions].map((count) => html("span", { class: "number" }, figure(count))));
}

function markCurrent() {
  const current = onShow && address(onShow);
  for (const row of ranking.querySelectorAll(".row")) row.setAttribute("aria-current", row.hash === current);
  markTabStop(ranking);
}

// A list of rows is one stop for Tab, and the arrow keys move inside it.
function markTabStop(list, stop = list.querySelector(".row[aria-current=true]") ?? list.querySelector(".row")) {
  for (const each of list.querySelectorAll(".row, .more")) each.tabIndex = each === stop ? 0 : -1;
}

function moveByArrows(event) {
  const row = event.target.closest(".row");
  const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
  if (!next?.matches(".row")) return;
  event.preventDefault();
  markTabStop(row.parentElement, next);
  next.focus();
}
