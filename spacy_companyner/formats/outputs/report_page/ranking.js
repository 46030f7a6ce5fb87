// The ranked list of companies, with its search box and its filter.

const search = document.getElementById("search");
const onlyOwn = document.getElementById("only-own");
const ranking = document.getElementById("ranking");
const orderButtons = [...document.querySelectorAll("[data-order]")];

// Without case, accents and punctuation. `ue` counts as `u`, so that Müller, Mueller and Muller meet.
const searchable = (text) => text
  .normalize("NFKD").toLowerCase().replace(/[\p{M}.'’]/gu, "").replaceAll("ß", "ss").replaceAll("ł", "l")
  .replace(/([aou])e/g, "$1").replaceAll("-", " ");

function matching() {
  const words = searchable(search.value).split(/\s+/).filter(Boolean);
  return companies.filter((company) => {
    if (onlyOwn.checked && !company.listed) return false;
    return words.every((word) => {
      company.words ??= searchable([company.name, company.id, ...company.candidates, ...company.spellings].join("\n"));
      return company.words.includes(word);
    });
  });
}

function showRanking() {
  const { order } = orderButtons.find((button) => button.getAttribute("aria-pressed") === "true").dataset;
  const found = matching().sort((a, b) => b[order] - a[order]);
  const [current] = companiesAt(location.hash);
  document.getElementById("matches").textContent = counted(found.length, "company", "companies");
  ranking.replaceChildren(found.length
    ? growingList(found, (company, i) => rankingRow(company, i, company[order] / found[0][order], company === current))
    : note("No company matches."));
  ranking.scrollTop = 0;
}

function rankingRow(company, i, share, current) {
  const name = html("span", { class: "who" }, ownStar(company), html("span", { class: "name" }, company.name));
  name.style.setProperty("--share", share);
  return html("a",
    { class: classes({ row: true, own: company.listed }), href: address(company), title: company.name, "aria-current": current },
    html("span", { class: "place" }, figure(i + 1)),
    name,
    html("span", { class: "number" }, figure(company.documents)),
    html("span", { class: "number" }, figure(company.mentions)));
}

function markCurrent(company) {
  const current = company && address(company);
  for (const row of ranking.querySelectorAll(".row")) row.setAttribute("aria-current", row.hash === current);
}

function orderBy(chosen) {
  for (const button of orderButtons) button.setAttribute("aria-pressed", button === chosen);
  showRanking();
}
