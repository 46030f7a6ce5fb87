// Places a small graph. It uses no randomness, so a report always looks the same.

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const ROUNDS = 300;
const FARTHEST = 4;
const GRID = 8;

// Gives each node an x and a y. A node's box, with its label, is `width` by `height` around that point.
// Returns the height that they need.
function layOut(nodes, links, width, height) {
  nodes.forEach((node, i) => {
    node.x = Math.sqrt(i) * Math.cos(i * GOLDEN_ANGLE);
    node.y = Math.sqrt(i) * Math.sin(i * GOLDEN_ANGLE);
  });
  relax(nodes, hops(nodes, links));
  stretch(nodes, "x", "width", width);
  stretch(nodes, "y", "height", height);
  for (let round = 0; round < ROUNDS && separate(nodes); round++) {
    for (const node of nodes) {
      node.x = Math.min(Math.max(node.x, node.width / 2), width - node.width / 2);
      node.y = Math.min(Math.max(node.y, node.height / 2), height - node.height / 2);
    }
  }
  nodes.forEach((node, i) => settle(node, nodes.slice(0, i), width, height));
  return Math.max(height, ...nodes.map((node) => node.y + node.height / 2));
}

// Pushing can jam against the edges. A node that still overlaps goes to the nearest free spot, or else below all.
function settle(node, placed, width, height) {
  const isFree = ({ x, y }) => placed.every((other) =>
    Math.abs(other.x - x) >= (other.width + node.width) / 2 || Math.abs(other.y - y) >= (other.height + node.height) / 2);
  if (isFree(node)) return;
  const spots = [];
  for (let x = node.width / 2; x <= width - node.width / 2; x += GRID) {
    for (let y = node.height / 2; y <= height - node.height / 2; y += GRID) spots.push({ x, y });
  }
  const distance = ({ x, y }) => Math.hypot(x - node.x, y - node.y);
  const below = { y: Math.max(...placed.map((other) => other.y + other.height / 2)) + node.height / 2 };
  Object.assign(node, spots.filter(isFree).sort((a, b) => distance(a) - distance(b))[0] ?? below);
}

// The shortest paths between all nodes, by Floyd and Warshall. Unconnected parts count as merely far.
function hops(nodes, links) {
  const table = nodes.map((a) => nodes.map((b) => (a === b ? 0 : FARTHEST)));
  for (const { ends } of links) {
    const [i, j] = ends.map((end) => nodes.indexOf(end));
    table[i][j] = table[j][i] = 1;
  }
  for (const [k, via] of table.entries()) {
    for (const row of table) row.forEach((direct, j) => (row[j] = Math.min(direct, row[k] + via[j])));
  }
  return table;
}

// Moves each two nodes towards the distance of their path, in ever smaller steps.
function relax(nodes, table) {
  for (let round = 0; round < ROUNDS; round++) {
    const step = FARTHEST ** 2 * 0.97 ** round;
    eachPair(nodes, (a, b, i, j) => {
      const [dx, dy] = [a.x - b.x, a.y - b.y];
      const distance = Math.sqrt(dx * dx + dy * dy) || 1;
      const pull = (Math.min(step / table[i][j] ** 2, 1) * (distance - table[i][j])) / distance / 2;
      move(a, b, "x", -pull * dx);
      move(a, b, "y", -pull * dy);
    });
  }
}

// Fills the room along one axis; a few nodes keep to its middle.
function stretch(nodes, axis, extent, room) {
  const values = nodes.map((node) => node[axis]);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const span = (room - Math.max(...nodes.map((node) => node[extent]))) * Math.min(0.3 + nodes.length / 12, 1);
  for (const node of nodes) node[axis] = room / 2 + ((node[axis] - (low + high) / 2) / Math.max(high - low, 1)) * span;
}

// Pushes overlapping boxes apart, and tells whether there were any.
function separate(nodes) {
  let crowded = false;
  eachPair(nodes, (a, b) => {
    const across = (a.width + b.width) / 2 - Math.abs(a.x - b.x);
    const down = (a.height + b.height) / 2 - Math.abs(a.y - b.y);
    if (across <= 0 || down <= 0) return;
    const axis = across < down ? "x" : "y";
    move(a, b, axis, (Math.min(across, down) / 2 + 0.5) * (a[axis] < b[axis] ? -1 : 1));
    crowded = true;
  });
  return crowded;
}

function eachPair(nodes, visit) {
  for (let i = 0; i < nodes.length; i++) for (let j = 0; j < i; j++) visit(nodes[i], nodes[j], i, j);
}

function move(a, b, axis, by) {
  a[axis] += by;
  b[axis] -= by;
}
