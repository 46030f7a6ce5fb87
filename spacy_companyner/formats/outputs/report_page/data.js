// The tables that report.py wrote, as objects that point to each other.

const data = JSON.parse(document.getElementById("data").textContent);

const sources = data.sources.map(([id, title]) => ({ id, title }));

const companies = data.companies.map(([name, id, candidates, listed, documents, mentions, spellings], number) => ({
  number, name, id, candidates, listed, documents, mentions, spellings,
  sentences: [],
  pairs: [],
}));

// The commonest first, here and in each company.
const pairs = data.pairs.map(([first, second, count, documents, score]) => {
  const pair = { ends: [companies[first], companies[second]], count, documents, score };
  for (const company of pair.ends) company.pairs.push(pair);
  return pair;
});

for (const [source, text, marks] of data.sentences) {
  const mentions = marks.map(([start, end, company, confidence, reasons]) => ({
    start, end, confidence,
    company: companies[company],
    reasons: data.reasons[reasons],
  }));
  const sentence = { source: sources[source], text, mentions };
  for (const { company } of mentions) {
    if (company.sentences.at(-1) !== sentence) company.sentences.push(sentence);
  }
}

const partnerIn = (pair, company) => pair.ends.find((end) => end !== company);
const mentionsOf = (sentence, company) => sentence.mentions.filter((mention) => mention.company === company);
const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);

// The address of a company's view, or of its co-mentions with a partner.
const address = (...shown) => `#${shown.map((company) => company.number + 1).join("+")}`;
const companiesAt = (hash) => hash.slice(1).split("+").map((place) => companies[place - 1]).filter(Boolean);
