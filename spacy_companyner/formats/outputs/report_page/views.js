// The two things that the main pane shows: the graph of all companies, and one company.

const main = document.querySelector("main");
const MOST_SPELLINGS = 12;

function showOverview() {
  const box = html("div", { class: "graph whole" });
  const caption = html("p", { class: "facts" }, "Companies that are named in the same sentence.");
  main.replaceChildren(html("h2", {}, "Co-mentions"), caption, box, legend());
  const found = new Set(matching());
  const candidates = pairs.filter((pair) => pair.ends.some((end) => found.has(end)));
  if (!candidates.length) {
    box.append(note(companies.length ? "No sentence names one of these with another company." : "No company was found."));
    return;
  }
  // By documents, so that one article that repeats itself does not fill the picture.
  const shown = fitting(candidates.sort((a, b) => b.documents - a.documents), box);
  if (shown.length < candidates.length) {
    caption.append(` These are ${figure(shown.length)} of the commonest among ${figure(candidates.length)} pairs.`);
  }
  drawGraph(box, shown);
}

function legend() {
  return html("p", { class: "legend" },
    companies.some((company) => company.listed) && html("span", { class: "key own" }, "on your list"),
    html("span", { class: "key" }, "larger: more documents"),
    html("span", { class: "key line" }, "thicker: more sentences"),
    html("span", {}, "Click a company or a line to read its sentences. A co-mention is not a relation."));
}

function showCompany(company, partner) {
  const box = html("div", { class: "graph" });
  const neighbours = company.pairs.length > 0 && html("section", { class: "neighbours" }, box, partnerTable(company));
  main.replaceChildren(...[...heading(company), neighbours, html("section", { id: "sentences" })].filter(Boolean));
  if (neighbours) {
    const own = fitting(company.pairs, box);
    const members = new Set(own.map((pair) => partnerIn(pair, company)));
    const among = pairs.filter((pair) => pair.ends.every((end) => members.has(end)));
    drawGraph(box, [...among.slice(0, own.length), ...own], company);
  }
  showSentences(company, partner);
}

function heading(company) {
  const { spellings, candidates } = company;
  const facts = [counted(company.documents, "document"), counted(company.mentions, "mention")];
  const rest = spellings.length - MOST_SPELLINGS;
  if (spellings.some((spelling) => spelling !== company.name)) {
    facts.push(`written ${spellings.slice(0, MOST_SPELLINGS).join(", ")}${rest > 0 ? ` and ${figure(rest)} more` : ""}`);
  }
  return [
    html("h2", {},
      html("span", { class: "name" }, company.name),
      company.listed && html("span", { class: "tag" }, "★ on your list", company.id && ` · ${company.id}`),
      html("a", { class: "back", href: "#" }, "Graph of all companies")),
    html("p", { class: "facts" }, facts.join(" · ")),
    candidates.length > 0 && html("p", { class: "facts" }, `The name may mean these ids on your list: ${candidates.join(", ")}`),
  ];
}

function partnerTable(company) {
  const row = (pair) => {
    const partner = partnerIn(pair, company);
    return html("a", { class: "row", href: address(company, partner), title: partner.name },
      html("span", { class: "who" }, ownStar(partner), html("span", { class: "name" }, partner.name)),
      html("span", { class: "number" }, figure(pair.count)),
      html("span", { class: "number" }, pair.score.toFixed(2)));
  };
  return html("div", { class: "partners" },
    html("div", { class: "columns" },
      html("span", {}, "Co-mentioned with"),
      html("span", {}, "Sentences"),
      html("span", { title: "Dice's coefficient: 1 if neither is ever named without the other" }, "Score")),
    growingList(company.pairs, row));
}

function showSentences(company, partner) {
  const sentences = company.sentences.filter((sentence) => !partner || mentionsOf(sentence, partner).length);
  const held = sum(company.sentences, (sentence) => mentionsOf(sentence, company).length);
  const section = document.getElementById("sentences");
  section.replaceChildren();
  filled(section, {}, [
    html("h3", {},
      counted(sentences.length, "sentence"), partner && ` with ${partner.name}`,
      partner && html("a", { class: "back", href: address(company) }, "All sentences")),
    held < company.mentions && note(
      `To stay quick, this page holds ${figure(held)} of the ${figure(company.mentions)} mentions. The counts cover all.`),
    sentenceList(sentences, company, partner),
  ]);
  for (const row of main.querySelectorAll(".row")) row.setAttribute("aria-current", row.hash === location.hash);
}
