// The two things that the main pane shows: the graph of all companies, and one company.

const main = document.querySelector("main");
const MOST_SPELLINGS = 12;
const MOST_LOOKALIKES = 12;

function showPage(title, ...children) {
  document.title = [title, "Company report"].join(" · ");
  main.replaceChildren(...children.flat().filter(Boolean));
}

const pageHeading = (...children) => html("h2", { tabindex: -1 }, ...children);

function showOverview() {
  const box = html("div", { class: "graph whole" });
  const caption = facts(`Companies${onlyOwn.checked ? " on your list" : ""} that are named in the same sentence.`);
  showPage("Co-mentions", pageHeading("Co-mentions"), caption, box, legend());
  const found = new Set(matching());
  const candidates = pairs.filter(({ ends }) => ends.some((end) => found.has(end)) && ends.every(passesFilter));
  if (!candidates.length) {
    const none = `No sentence names one of these with another company${onlyOwn.checked ? " on your list" : ""}.`;
    box.append(note(companies.length ? none : "No company was found."));
    return;
  }
  const shown = fitting(candidates, box);
  if (shown.length < candidates.length) {
    caption.append(` These are ${figure(shown.length)} of the commonest among ${figure(candidates.length)} pairs.`);
  }
  drawGraph(box, shown);
}

function legend() {
  return html("p", { class: "legend" },
    entries.length > 0 && html("span", { class: "key own" }, "on your list"),
    html("span", { class: "key" }, "larger: more stories"),
    html("span", { class: "key line" }, "thicker: more stories together"),
    pairs[0]?.ties && html("span", { class: "key line tied" }, "a sentence states a tie"),
    html("span", {}, "Click a company or a line to read its sentences. A co-mention is not a relation."));
}

function showCompany(company, partner) {
  const box = html("div", { class: "graph" });
  const neighbours = company.pairs.length > 0 && html("section", { class: "neighbours" }, box, partnerTable(company));
  showPage(company.name, heading(company), eventSection(company), timeChart(company), neighbours, html("section", { id: "sentences" }));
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
  const counts = [
    counted(company.stories, "story", "stories"), counted(company.documents, "document"), counted(company.mentions, "mention"),
  ];
  const related = (kind, label, others) =>
    others.length > 0 && html("p", { class: `facts related ${kind}` }, label, others.map(companyLink));
  const alike = lookalikes(company).slice(0, MOST_LOOKALIKES);
  const rest = spellings.length - MOST_SPELLINGS;
  if (spellings.some((spelling) => spelling !== company.name)) {
    counts.push(`written ${spellings.slice(0, MOST_SPELLINGS).join(", ")}${rest > 0 ? ` and ${figure(rest)} more` : ""}`);
  }
  return [
    pageHeading(
      html("bdi", { class: "name" }, company.name),
      company.own && html("span", { class: "tag" }, "★ on your list", company.id && ` · ${company.id}`),
      html("a", { class: "back", href: "#overview" }, "Graph of all companies")),
    facts(company.mentions ? counts.join(" · ") : "Not mentioned in these documents."),
    candidates.length > 0 && facts(`The name may mean these ids on your list: ${candidates.join(", ")}`),
    related("alike", "May be the same company:", alike),
    related("owners", "Belongs to:", company.owners.map(withId).filter(Boolean)),
    related("owned", "Its subsidiaries:", companies.filter((other) => other.owners.includes(company.id))),
  ];
}

function partnerTable(company) {
  const row = (pair) => {
    const partner = partnerIn(pair, company);
    return html("a", { class: "row", href: address(company, partner), title: partner.name, tabindex: -1 },
      html("span", { class: "who" }, ownStar(partner), nameOf(partner)),
      html("span", { class: "number" }, figure(pair.stories)),
      html("span", { class: "number" }, pair.score.toFixed(2)));
  };
  return html("div", { class: "partners" },
    html("div", { class: "columns" },
      html("span", {}, "Co-mentioned with"),
      html("span", {}, "Stories"),
      html("span", { title: "Dice's coefficient: 1 if neither is ever named without the other" }, "Score")),
    growingList(company.pairs, row));
}

function showSentences(company, partner) {
  const sentences = company.sentences.filter((sentence) => !partner || mentionsOf(sentence, partner).length);
  const held = sum(company.sentences, (sentence) => mentionsOf(sentence, company).length);
  const section = document.getElementById("sentences");
  const name = company.distinction ? `${company.name} (${company.distinction})` : company.name;
  document.title = `${name}${partner ? ` with ${partner.name}` : ""} · Company report`;
  section.replaceChildren();
  if (!company.mentions) return;
  filled(section, {}, [
    html("h3", {},
      counted(sentences.length, "sentence"), partner && ` with ${partner.name}`,
      partner && html("a", { class: "back", href: address(company) }, "All sentences")),
    held < company.mentions && note(
      `To stay quick, this page holds ${figure(held)} of the ${figure(company.mentions)} mentions. The counts cover all.`),
    sentenceList(sentences, company, partner),
  ]);
  for (const row of main.querySelectorAll(".row")) row.setAttribute("aria-current", row.hash === location.hash);
  for (const list of main.querySelectorAll(".partners")) markTabStop(list);
}
