// A company's mentions in their sentences, under the documents that they come from.

const DOUBTFUL = 0.75;

function sentenceList(sentences, company, partner) {
  return growingList(sentences, (sentence, i) => {
    const { source } = sentence;
    const opens = sentences[i - 1]?.source !== source;
    return html("article", { class: classes({ sentence: true, opens }) },
      opens && html("h4", {}, html("span", { lang: data.lang }, source.title), html("code", {}, source.id)),
      html("p", { class: "text", lang: data.lang }, highlighted(sentence, company, partner)),
      html("ul", { class: "reasons" }, mentionsOf(sentence, company).map(reasonsFor)));
  });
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

function reasonsFor({ confidence, reasons }) {
  return html("li", {},
    html("b", { class: classes({ doubtful: confidence < DOUBTFUL }), title: "Confidence" }, percent(confidence)),
    html("span", {}, reasons.join(" · ")));
}

// Rounded down and below 100, since no mention is certain.
const percent = (confidence) => `${Math.min(Math.floor(confidence * 100 + 1e-6), 99)}%`;
