// Draws co-mentions. A circle's area grows with stories, and a line's width with shared stories.

const LONGEST_LABEL = 32;
const LABEL_HEIGHT = 16;

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `600 12px ${getComputedStyle(document.body).fontFamily}`;

// Fills a box that is in the page already, since the layout needs its size.
function drawGraph(box, shown, centre) {
  const [width, height] = [box.clientWidth, box.clientHeight];
  const members = [...new Set(shown.flatMap((pair) => pair.ends))];
  const mostStories = Math.max(...members.map((company) => company.stories), 1);
  const nodes = new Map(members.map((company) => [company, nodeFor(company, mostStories)]));
  const links = shown.map((pair) => ({ pair, ends: pair.ends.map((company) => nodes.get(company)) }));
  // Labels that find no room make the box taller.
  const needed = layOut([...nodes.values()], links, width, height);
  if (needed > height) box.style.minHeight = `${needed}px`;

  const mostShared = Math.max(...shown.map((pair) => pair.stories), 4);
  const picture = svg("svg", { viewBox: `0 0 ${width} ${needed}`, role: "group", "aria-label": "Co-mentions" });
  function spotlight(node) {
    const near = links.filter((link) => link.ends.includes(node));
    picture.classList.toggle("spotlight", near.length > 0);
    for (const link of links) link.element.classList.toggle("near", near.includes(link));
    for (const other of nodes.values()) {
      other.element.classList.toggle("near", near.some((link) => link.ends.includes(other)));
    }
  }
  for (const link of links) link.element = drawLink(link, mostShared, centre);
  for (const node of nodes.values()) node.element = drawNode(node, centre, spotlight);
  picture.append(...[...links, ...nodes.values()].map((each) => each.element));
  box.replaceChildren(picture);
}

function nodeFor(company, mostStories) {
  const letters = [...company.name];
  const name = letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : company.name;
  const label = company.distinction ? `${name} (${company.id || "?"})` : name;
  const radius = 3 + 11 * Math.sqrt(company.stories / mostStories);
  const width = Math.max(ruler.measureText(label).width, 2 * radius) + 10;
  return { company, label, radius, width, height: 2 * radius + LABEL_HEIGHT + 6 };
}

const circleY = (node) => node.y - LABEL_HEIGHT / 2;

function drawLink({ pair, ends: [a, b] }, mostShared, centre) {
  const line = { x1: a.x, y1: circleY(a), x2: b.x, y2: circleY(b) };
  const central = pair.ends.includes(centre);
  const href = central ? address(centre, partnerIn(pair, centre)) : address(...pair.ends);
  const summary = `${counted(pair.count, "sentence")}, score ${pair.score.toFixed(2)}`;
  return svg("a", { class: classes({ link: true, tied: pair.ties, aside: centre && !central }), href, tabindex: -1 },
    svg("title", {}, `${a.company.name} and ${b.company.name}: ${[summary, ...pair.ties ?? []].join("\n")}`),
    svg("line", { ...line, class: "target" }),
    svg("line", { ...line, "stroke-width": 0.5 + 4 * Math.sqrt(pair.stories / mostShared) ** 1.5 }));
}

function drawNode(node, centre, spotlight) {
  const { company, radius } = node;
  const [enter, leave] = [() => spotlight(node), () => spotlight(null)];
  return svg("a",
    {
      class: classes({ node: true, own: company.own, centre: company === centre }),
      href: address(company), tabindex: -1, mouseenter: enter, mouseleave: leave,
    },
    svg("title", {}, `${company.name}: ${counted(company.stories, "story", "stories")}`),
    svg("circle", { cx: node.x, cy: circleY(node), r: radius }),
    svg("text", { x: node.x, y: circleY(node) + radius + LABEL_HEIGHT - 3 }, node.label));
}

// The commonest of some pairs that fit in a box: as many companies as it has room for, and a few lines for each.
function fitting(candidates, box) {
  const room = Math.max(Math.min((box.clientWidth * box.clientHeight) / 12000, 70), 8);
  const members = new Set();
  const taken = [];
  for (const pair of candidates) {
    if (taken.length >= 2 * room) break;
    if (members.size + pair.ends.filter((end) => !members.has(end)).length > room) continue;
    for (const end of pair.ends) members.add(end);
    taken.push(pair);
  }
  return taken;
}
