// The pages beside the companies: the user's list, names to confirm, corrections, and what was run.

const mentionedEntries = companies.filter((company) => company.own);
const listShare = `${figure(mentionedEntries.length)} of ${figure(mentionedEntries.length + data.unmentionedCount)}`;

const item = (...children) => html("div", { class: "item" }, ...children);
const splitItem = (...cells) => html("div", { class: "item split" }, cells.map((cell) => html("div", { dir: "auto" }, cell)));
const section = (id, title, items, build) =>
  items.length > 0 && html("section", { id }, html("h3", {}, title), growingList(items, build));

function showList() {
  const cut = unmentioned.length < data.unmentionedCount ? `. The first ${figure(unmentioned.length)} are here` : "";
  const counts = ({ id, mentions }) => [id, mentions && counted(mentions, "mention")].filter(Boolean).join(" · ");
  const row = (company) => splitItem(companyLink(company), counts(company));
  showPage("Your list",
    pageHeading("Your list"),
    facts(`${listShare} companies were mentioned.`),
    section("unmentioned", `${figure(data.unmentionedCount)} not mentioned${cut}`, unmentioned, row),
    section("mentioned", `${figure(mentionedEntries.length)} mentioned`, mentionedEntries, row));
}

function showDoubts() {
  const row = (doubt) => item(
    html("b", {}, html("bdi", {}, doubt.name)),
    html("span", { class: "quiet" }, ` ${counted(doubt.documents, "document")}, ${counted(doubt.mentions, "mention")}`),
    html("p", { class: "text quiet", dir: directionOf(doubt.example) }, doubt.example),
    doubtTools(doubt));
  showPage("Names to confirm",
    pageHeading("Names to confirm"),
    facts("These came near a company on your list, but not near enough to get its id."),
    growingList(doubts, row));
}

function showCorrections() {
  function row(correction) {
    const limits = [correction.when && `with “${correction.when}”`, correction.document && `in ${correction.document}`];
    const takeBack = () => (undo(correction), showCorrections());
    return splitItem(correction.text, [
      [describe(correction), ...limits.filter(Boolean)].join(", "),
      made.includes(correction) && html("div", { class: "tools" }, button("undo", takeBack)),
    ]);
  }
  showPage("Corrections",
    pageHeading("Corrections"),
    facts("New ones count from the next run with --corrections. The saved file holds this run's too."),
    button("Save all as corrections.csv", saveCorrections, { class: "save" }),
    section("made", "Made in this page", made, row),
    section("earlier", "Used in this run", data.run.corrections, row));
}

function showRun() {
  const { made: when, facts: settings, unreadable, skipped, undated } = data.run;
  showPage("About this run",
    pageHeading("About this run"),
    when && facts(`Made on ${when}.`),
    growingList(settings, (cells) => splitItem(...cells)),
    section("unreadable", `${figure(unreadable.length)} could not be read`, unreadable, (message) => item(message)),
    section("undated", `${figure(undated.length)} with no date, and kept`, undated, (id) => item(id)),
    section("skipped", `${figure(skipped.length)} skipped`, skipped, (cells) => splitItem(...cells)));
}

const PAGES = new Map([["#list", showList], ["#confirm", showDoubts], ["#corrections", showCorrections], ["#run", showRun]]);

function showMissing(key) {
  const name = key.replace(/^\w+:/, "");
  showPage(name, pageHeading(html("bdi", { class: "name" }, name)), facts("This company is not in this report."));
}

function showHeader() {
  const { made: when, unreadable, corrections } = data.run;
  const link = (href, text, more = {}) => html("a", { href, ...more }, text);
  const totals = [
    counted(data.documents, "document"),
    unreadable.length > 0 && link("#run", `${figure(unreadable.length)} unreadable`, { class: "warning" }),
    counted(companies.length, "company", "companies"),
    counted(sum(companies, (company) => company.mentions), "mention"),
    entries.length > 0 && link("#list", `${listShare} on your list`),
  ];
  filled(document.getElementById("totals"), {}, totals.filter(Boolean).map((each) => html("span", {}, each)));
  filled(document.getElementById("pages"), {}, [
    doubts.length > 0 && link("#confirm", `${counted(doubts.length, "name")} to confirm`),
    corrections.length > 0 && link("#corrections", counted(corrections.length, "correction")),
    link("#run", when ? `Made on ${when}` : "About this run"),
  ]);
  document.getElementById("own-filter").hidden = !entries.length;
}
