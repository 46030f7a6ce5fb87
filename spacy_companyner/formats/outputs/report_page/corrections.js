// Corrections made in the page. It cannot apply them itself: it saves them, with the run's own, for the next run.

const FIELDS = ["text", "action", "id", "when", "document"];
const MOST_CHOICES = 50;

const made = [];
let hasUnsaved = false;

// An entry without an id goes by its name.
const handleOf = (company) => company.id || company.name;
const choiceFor = (company) => (company.id ? `${company.name} (${company.id})` : company.name);
const isSameName = (a, b) => a.toLowerCase() === b.toLowerCase();
const madeFor = (text, source) =>
  made.findLast((each) => isSameName(each.text, text) && (!each.document || each.document === source?.id));

function describe({ action, id }) {
  const entry = withId(id) ? choiceFor(withId(id)) : id;
  if (action === "drop") return "is not a company";
  if (action === "unlink") return id ? `is not ${entry}` : "is not on your list";
  return id ? `is ${entry}` : "is a company";
}

function correct(text, action, id = "") {
  made.push({ text, action, id, when: "", document: "" });
  changed();
}

function undo(correction) {
  made.splice(made.indexOf(correction), 1);
  changed();
}

function changed() {
  hasUnsaved = made.length > 0;
  for (const tools of main.querySelectorAll(".tools")) tools.refresh?.();
  showUnsaved();
}

// The buttons for a name, or the correction that was made for it. `offers` builds the buttons.
function correctionTools(text, source, offers) {
  const tools = html("div", { class: "tools" });
  let shown = null;
  tools.refresh = () => {
    const correction = madeFor(text, source);
    const state = correction && JSON.stringify(correction);
    if (state === shown) return;
    const hadFocus = tools.contains(document.activeElement);
    shown = state;
    tools.replaceChildren();
    filled(tools, {}, correction ? receipt(correction, source) : offers(tools));
    if (hadFocus) tools.querySelector("button").focus();
  };
  tools.refresh();
  return tools;
}

function mentionTools(text, source, company) {
  return correctionTools(text, source, (tools) => [
    button("not a company", () => correct(text, "drop")),
    button("not this company", () => correct(text, "unlink", company.own ? handleOf(company) : "")),
    button("this is…", () => (tools.querySelector("form") ?? tools.appendChild(chooser(text))).elements[0].focus()),
  ]);
}

function doubtTools({ name, candidates }) {
  return correctionTools(name, null, () => [
    candidates.map((id) => button(`is ${withId(id) ? choiceFor(withId(id)) : id}`, () => correct(name, "link", id))),
    button(candidates.length > 1 ? "is none of these" : "is another company", () => correct(name, "unlink")),
    button("not a company", () => correct(name, "drop")),
  ]);
}

function chooser(text) {
  const input = html("input", { list: "entries", placeholder: "a name or id on your list", "aria-label": "The company", required: "" });
  const suggest = () => document.getElementById("entries").replaceChildren(
    ...searched(entries, input.value).slice(0, MOST_CHOICES).map((each) => html("option", { value: choiceFor(each) })));
  function submit(event) {
    event.preventDefault();
    const typed = input.value.trim();
    const exact = entries.filter((each) => [choiceFor(each), each.id].includes(typed));
    const found = exact.length ? exact : searched(entries, typed);
    if (found.length === 1) return correct(text, "link", handleOf(found[0]));
    input.setCustomValidity(found.length ? "Several companies match. Choose one." : "No company on your list matches.");
    input.reportValidity();
  }
  filled(input, { focus: suggest, input: () => (input.setCustomValidity(""), suggest()) }, []);
  return html("form", { submit }, input, html("button", {}, "link"));
}

// How far a correction would go: one wrong mention may share its name with a thousand right ones.
const reaches = new Map();
function documentsWith(name) {
  if (!reaches.has(name)) {
    const bearers = companies.filter(({ spellings }) => spellings.some((each) => isSameName(each, name)));
    const has = (sentence) => sentence.mentions.some((mention) => isSameName(writtenIn(sentence, mention), name));
    reaches.set(name, new Set(bearers.flatMap((each) => each.sentences.filter(has)).map((each) => each.source)).size);
  }
  return reaches.get(name);
}

// Says what was decided, and lets the reader narrow it or take it back.
function receipt(correction, source) {
  function narrow(field, value) {
    correction[field] = value;
    changed();
  }
  const here = html("input", { type: "checkbox", change: () => narrow("document", here.checked ? source.id : "") });
  const reach = source && !correction.document ? documentsWith(correction.text) : 0;
  here.checked = Boolean(correction.document);
  const when = html("input", {
    value: correction.when, placeholder: "only with the word…", "aria-label": "Only in documents with this word",
    // Without `changed`, which would build this box anew under the reader's fingers.
    input: () => { correction.when = when.value.trim(); hasUnsaved = true; showUnsaved(); },
  });
  return [
    html("span", { class: "decided" }, html("bdi", {}, correction.text), ` ${describe(correction)}`),
    button("undo", () => undo(correction)),
    reach > 1 && html("span", { class: "reach" }, `The name stands in ${counted(reach, "document")} here.`),
    source && html("label", {}, here, " only in this document"),
    when,
  ];
}

function showUnsaved() {
  const bar = document.getElementById("unsaved");
  const state = hasUnsaved ? "not saved yet." : "saved. Give the file to the next run with --corrections.";
  bar.hidden = !made.length;
  bar.replaceChildren(
    html("a", { href: "#corrections" }, counted(made.length, "new correction")), ` ${state}`,
    button("Save corrections", saveCorrections));
}

function saveCorrections() {
  const all = [...data.run.corrections, ...made];
  const extra = [...new Set(all.flatMap((each) => (each.notes ?? []).map(([heading]) => heading)))];
  const row = (each) => [...FIELDS.map((field) => each[field]), ...extra.map((heading) => new Map(each.notes).get(heading) ?? "")];
  // The apostrophe keeps a spreadsheet from running a name as a formula. Reading the file takes it off.
  const cell = (text) => `"${text.replace(/^(?='*[=+\-@])/, "'").replaceAll('"', '""')}"`;
  const lines = [[...FIELDS, ...extra], ...all.map(row)].map((cells) => `${cells.map(cell).join(",")}\r\n`);
  const file = new Blob(["\ufeff", ...lines], { type: "text/csv" });
  html("a", { href: URL.createObjectURL(file), download: "corrections.csv" }).click();
  hasUnsaved = false;
  showUnsaved();
}
