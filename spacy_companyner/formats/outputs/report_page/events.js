// What happened to companies, and how they are tied.

const typeName = (type) => type.replaceAll("_", " ");

// A side that is not in the ranking, as under --only-listed, is only a name.
const events = data.events.map(([type, status, confidence, source, text, trigger, ...sides]) => ({
  type, status, confidence, text, trigger,
  source: sources[source],
  sides: sides.map((side) => (typeof side === "number" ? companies[side] : side)),
}));

for (const company of everyCompany) company.events = [];
for (const event of events) {
  const ranked = [...new Set(event.sides.filter((side) => side?.key))];
  for (const company of ranked) company.events.push(event);
  const pair = ranked.length === 2 && event.status !== "denied" && ranked[0].pairs.find(({ ends }) => ends.includes(ranked[1]));
  if (pair) pair.ties = new Set(pair.ties).add(inWords(event));
}
// So that a graph with little room keeps the ties.
const tiedFirst = (a, b) => Boolean(b.ties) - Boolean(a.ties);
for (const list of [pairs, ...companies.map((company) => company.pairs)]) list.sort(tiedFirst);

const typeFilter = document.getElementById("event-type");
const isChosen = (event) => event.type === typeFilter.value || typeFilter.value === "*";
const hasChosenEvent = (company) => !typeFilter.value || company.events.some((event) => isChosen(event) && event.status !== "denied");
typeFilter.hidden = !events.length;
typeFilter.append(...[...new Set(events.map(({ type }) => type))].sort().map((type) => html("option", { value: type }, typeName(type))));

function inWords({ type, status, sides }) {
  const [company, other] = sides.map((side) => side?.name ?? side);
  return `${company} ${typeName(type)} ${other}${status === "fact" ? "" : ` (${status})`}`;
}

// The chosen type first, then the newest. A sentence that several documents have is shown once.
function eventSection(company) {
  const distinct = new Map(company.events.toReversed().map((event) => [`${inWords(event)} ${event.text}`, event]));
  const shown = [...distinct.values()].reverse().sort((a, b) =>
    isChosen(b) - isChosen(a) || (a.source.date < b.source.date) - (a.source.date > b.source.date));
  return shown.length > 0 && html("section", { class: "events" },
    html("h3", {}, counted(shown.length, "event")),
    growingList(shown, (event) => eventItem(event, company)));
}

function eventItem({ type, status, confidence, source, text, trigger, sides }, company) {
  const side = (each) => each && (each.key && each !== company ? companyLink(each) : html("bdi", {}, each.name ?? each));
  const letters = [...text];
  const piece = (...range) => letters.slice(...range).join("");
  return html("article", { class: `event ${status}` },
    html("p", { class: "what" },
      side(sides[0]), html("span", { class: "type" }, typeName(type)), side(sides[1]),
      status !== "fact" && html("span", { class: "status" }, status),
      html("span", { class: "quiet", title: "Confidence" }, percent(confidence))),
    html("p", { class: "text", lang: source.lang }, piece(0, trigger[0]), html("b", {}, piece(...trigger)), piece(trigger[1])),
    sourceHeading(source));
}
