// Ties the parts together. What is shown follows from the address, so that Back and bookmarks work.

let onShow;

function show() {
  const [company, partner] = companiesAt(location.hash);
  if (!company) showOverview();
  else if (company === onShow) showSentences(company, partner);
  else showCompany(company, partner);
  if (company !== onShow) main.scrollTop = 0;
  onShow = company;
  markCurrent(company);
}

function filter() {
  showRanking();
  if (!onShow) showOverview();
}

function showTotals() {
  const own = companies.filter((company) => company.listed).length;
  const totals = [
    counted(data.documents, "document"),
    counted(companies.length, "company", "companies"),
    counted(sum(companies, (company) => company.mentions), "mention"),
    own > 0 && `${figure(own)} on your list`,
  ];
  document.getElementById("totals").append(...totals.filter(Boolean).map((text) => html("span", {}, text)));
  document.getElementById("own-filter").hidden = !own;
}

search.addEventListener("input", filter);
search.addEventListener("keydown", (event) => event.key === "Enter" && ranking.querySelector(".row")?.click());
onlyOwn.addEventListener("change", filter);
for (const button of orderButtons) button.addEventListener("click", () => orderBy(button));
addEventListener("hashchange", show);
addEventListener("resize", () => onShow || showOverview());

showTotals();
showRanking();
show();
