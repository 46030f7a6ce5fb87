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
const ownStar = (company) => company.listed && html("span", { class: "star", title: `On your list ${company.id}` }, "★");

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
  watcher.observe(more);
  grow();
  return list;
}
