// The tables that report.py wrote, as objects that point to each other.

const data = JSON.parse(document.getElementById("data").textContent);

const sources = data.sources.map(([id, title, date, link, lang]) => ({ id, title, date, link, lang: lang || data.lang }));

function companyFrom([name, id, candidates, listed, documents, mentions, spellings, stories, days, aliases, owners = []]) {
  return {
    name, id, candidates, documents, mentions, spellings, stories, days, aliases, owners,
    // A name that fits several entries is none of them.
    own: Boolean(id) || (listed && !candidates.length),
    sentences: [],
    pairs: [],
  };
}

const companies = data.companies.map(companyFrom);
const unmentioned = data.unmentioned.map(([name, id, aliases]) => companyFrom([name, id, [], true, 0, 0, [], 0, {}, aliases]));
const everyCompany = [...companies, ...unmentioned];
const entries = everyCompany.filter((company) => company.own);

// A key names a company in an address. It does not depend on the rank, so it holds in next week's report too.
const byKey = new Map();
for (const company of everyCompany) {
  company.key = company.id ? `id:${company.id}` : [`name:${company.name}`, ...company.candidates].join("|");
  while (byKey.has(company.key)) company.key += "'";
  byKey.set(company.key, company);
}
const withId = (id) => byKey.get(`id:${id}`);

// What tells a company from its namesakes.
const bearers = new Map();
for (const { name } of everyCompany) bearers.set(name.toLowerCase(), (bearers.get(name.toLowerCase()) ?? 0) + 1);
for (const company of everyCompany.filter(({ name }) => bearers.get(name.toLowerCase()) > 1)) {
  const { id, candidates, own } = company;
  company.distinction = id || (candidates.length ? `${candidates.join(" or ")}?` : own ? "" : "no id");
}

const doubts = data.doubts.map(([name, candidates, documents, mentions, example]) =>
  ({ name, candidates, documents, mentions, example }));

// Those in most stories first, here and in each company.
const pairs = data.pairs
  .map(([first, second, count, stories, score]) => ({ ends: [companies[first], companies[second]], count, stories, score }))
  .sort((a, b) => b.stories - a.stories);
for (const pair of pairs) for (const company of pair.ends) company.pairs.push(pair);

for (const [source, text, marks, repeated] of data.sentences) {
  const mentions = marks.map(([start, end, company, confidence, reasons, name]) => ({
    start, end, confidence, name,
    company: companies[company],
    reasons: data.reasons[reasons],
  }));
  const sentence = { source: sources[source], text, mentions, repeated };
  for (const { company } of mentions) {
    if (company.sentences.at(-1) !== sentence) company.sentences.push(sentence);
  }
}

const partnerIn = (pair, company) => pair.ends.find((end) => end !== company);
const mentionsOf = (sentence, company) => sentence.mentions.filter((mention) => mention.company === company);
// A mention has a name of its own only if layout stands inside it.
const writtenIn = ({ text }, { start, end, name }) => name ?? [...text].slice(start, end).join("");
const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);

// The address of a company's view, or of its co-mentions with a partner.
const address = (...shown) => `#company/${shown.map((company) => encodeURIComponent(company.key)).join("/")}`;

function keysAt(hash) {
  try {
    return hash.startsWith("#company/") ? hash.split("/").slice(1).map(decodeURIComponent) : [];
  } catch {
    return [];  // A bookmark that was cut inside a character.
  }
}

// A company without an id may go by another of its spellings in a later report.
function companyAt(key) {
  const [, name] = key.match(/^name:([^|]*)/) ?? [];
  const known = companies.filter((company) => company.name === name || company.spellings.includes(name));
  return byKey.get(key) ?? (known.length === 1 ? known[0] : undefined);
}
