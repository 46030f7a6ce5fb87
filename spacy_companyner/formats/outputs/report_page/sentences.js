// A company's mentions in their sentences, under the documents that they come from.

const DOUBTFUL = 0.75;

// The newest first, and last of all what an earlier document has said already.
const byNews = (a, b) => a.repeated - b.repeated || (a.source.date < b.source.date) - (a.source.date > b.source.date);

function sentenceList(found, company, partner) {
  const sentences = [...found].sort(byNews);
  return growingList(sentences, (sentence, i) => {
    const { source, repeated } = sentence;
    const opens = sentences[i - 1]?.source !== source || sentences[i - 1].repeated !== repeated;
    return html("article", { class: classes({ sentence: true, opens, repeated }) },
      opens && sourceHeading(source, repeated),
      html("p", { class: "text", lang: source.lang, dir: directionOf(sentence.text) }, highlighted(sentence, company, partner)),
      html("ul", { class: "reasons" }, mentionsOf(sentence, company).map((mention) => reasonsFor(mention, sentence))));
  });
}

function sourceHeading({ id, title, date, link, lang }, repeated) {
  const name = html("bdi", { lang, dir: directionOf(title) }, title || id);
  return html("h4", {},
    date && html("time", {}, date),
    link ? html("a", { href: link, target: "_blank", rel: "noopener noreferrer" }, name) : name,
    html("code", {}, id),
    repeated && html("span", { class: "again", title: "An earlier document has the same sentence" }, "repeated"));
}

function highlighted({ text, mentions }, company, partner) {
  // The offsets count code points, as Python does; a string's own indices would count an emoji twice.
  const letters = [...text];
  const pieces = [];
  let done = 0;
  for (const mention of mentions) {
    const name = letters.slice(Math.max(mention.start, done), mention.end).join("");
    const title = `${mention.company.name}, ${percent(mention.confidence)}: ${mention.reasons.join(", ")}`;
    const link = { class: classes({ other: true, partner: mention.company === partner }), href: address(mention.company) };
    pieces.push(letters.slice(done, mention.start).join(""));
    pieces.push(mention.company === company ? html("mark", { title }, name) : html("a", { ...link, title }, name));
    done = Math.max(done, mention.end);
  }
  return [...pieces, letters.slice(done).join("")];
}

function reasonsFor(mention, sentence) {
  const { confidence, reasons, company } = mention;
  return html("li", {},
    html("b", { class: classes({ doubtful: confidence < DOUBTFUL }), title: "Confidence" }, percent(confidence)),
    html("span", { class: "why" }, reasons.join(" · ")),
    mentionTools(writtenIn(sentence, mention), sentence.source, company));
}

// Rounded down and below 100, since no mention is certain.
const percent = (confidence) => `${Math.min(Math.floor(confidence * 100 + 1e-6), 99)}%`;
