// Small builders. Strings become text nodes, so nothing that a document says is ever read as markup.

const PAGE_SIZE = 100;

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...children.flat().filter(Boolean));
  return element;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const figure = (value) => value.toLocaleString("en");
const counted = (value, one, many = `${one}s`) => `${figure(value)} ${value === 1 ? one : many}`;
const classes = (flags) => Object.keys(flags).filter((name) => flags[name]).join(" ");
const note = (text) => html("p", { class: "note" }, text);
const facts = (...children) => html("p", { class: "facts" }, ...children);
const button = (text, click, attributes = {}) => html("button", { type: "button", click, ...attributes }, text);
const ownStar = (company) => company.own && html("span", { class: "star", title: `On your list ${company.id}` }, "★");
const nameOf = (company) => [
  html("bdi", { class: "name" }, company.name),
  company.distinction && html("bdi", { class: "distinction" }, company.distinction),
];
const companyLink = (company) => html("a", { class: "company", href: address(company) }, ownStar(company), nameOf(company));

// By most of its letters: a browser would go by the first, which may be that of a Latin name.
function directionOf(text) {
  const rightToLeft = text.match(/[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}]/gu)?.length;
  return rightToLeft && 2 * rightToLeft > text.match(/\p{L}/gu)?.length ? "rtl" : "ltr";
}

// A list that is built a page at a time as the reader nears its end, so that its length costs nothing.
function growingList(items, build) {
  const more = html("button", { class: "more", click: grow }, "Show more");
  const list = html("div", { class: "list" }, more);
  const watcher = new IntersectionObserver((entries) => entries.at(-1).isIntersecting && grow());
  let shown = 0;
  function grow() {
    more.before(...items.slice(shown, shown + PAGE_SIZE).map((item, i) => build(item, shown + i)));
    shown += PAGE_SIZE;
    if (shown >= items.length) {
      watcher.disconnect();
      more.remove();
    }
  }
  list.growTo = (length) => {
    while (shown < Math.min(length, items.length)) grow();
  };
  watcher.observe(more);
  grow();
  return list;
}
