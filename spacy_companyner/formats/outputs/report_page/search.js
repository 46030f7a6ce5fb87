// Finds companies by name: those that a reader types, and those that may be the same as another.

const LETTERS = { ß: "ss", ł: "l", ø: "o", đ: "d", ð: "d", þ: "th", æ: "a", œ: "o", ı: "i" };
const CONJUNCTIONS = new Set(["and", "und", "i", "и"]);
// A shorter piece is found inside too many words by chance.
const SHORTEST_INSIDE = 4;

// Without case, accents, punctuation and "and". `ue` counts as `u`, so that Müller, Mueller and Muller meet.
function wordsOf(text) {
  const words = text
    .normalize("NFKD").toLowerCase().replace(/[\p{M}.'’]/gu, "").replace(/[ßłøđðþæœı]/g, (letter) => LETTERS[letter])
    .replace(/([aou])e/g, "$1").match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.filter((word, i) => !CONJUNCTIONS.has(word) || i === 0 || i === words.length - 1);
}

// Each name as " word word ".
const spaced = (name) => ` ${wordsOf(name).join(" ")} `.replace(/^ the (?=.)/, " ");
const namesOf = (company) =>
  (company.names ??= [...new Set([company.name, ...company.spellings, ...company.aliases])].map(spaced));
const idsOf = (company) => (company.ids ??= [company.id, ...company.candidates].filter(Boolean).map(spaced));

// From 4 for a whole name down to 1 for pieces inside words; 0 if the company does not match.
function closeness(company, words) {
  const names = [...namesOf(company), ...idsOf(company)];
  const all = names.join("|");
  if (names.some((name) => name.replaceAll(" ", "") === words.join(""))) return 4;
  if (words.every((word) => all.includes(` ${word} `))) return 3;
  if (words.every((word) => all.includes(` ${word}`))) return 2;
  // While "Johnson and" is being typed, its last word is not yet between two others.
  const wanted = words.filter((word, i) => i === 0 || !CONJUNCTIONS.has(word));
  return Number(wanted.every((word) => all.includes(word.length < SHORTEST_INSIDE ? ` ${word}` : word)));
}

// The closest first, and equals in the order given.
function searched(candidates, typed) {
  if (!typed.trim()) return candidates;
  const words = wordsOf(typed.replace(/^\s*the\s+(?=\S)/i, ""));
  return candidates
    .map((company) => [company, words.length && closeness(company, words)])
    .filter(([, score]) => score).sort((a, b) => b[1] - a[1]).map(([company]) => company);
}

// Rows that stayed apart for want of proof: one name starts with the other, or may mean the other's entry.
function lookalikes(company) {
  const initials = ({ name }) => ` ${wordsOf(name).map((word) => word[0]).join("")} `;
  const starts = (a, b) => b.name.length > 1 && namesOf(a).some((name) => name.startsWith(namesOf(b)[0]));
  const abbreviates = (a, b) => /^\p{Lu}{3,}$/u.test(a.name) && namesOf(a)[0] === initials(b);
  const leans = (a, b) => a.candidates.includes(b.id) || starts(a, b) || abbreviates(a, b);
  return everyCompany.filter((other) => other !== company && (leans(company, other) || leans(other, company)));
}
