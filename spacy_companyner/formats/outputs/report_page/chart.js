// A company's mentions over time. All charts of a report have the same axis.

const DAY = 86_400_000;
const MOST_BARS = 62;

const isoDate = (time) => new Date(time).toISOString().slice(0, 10);
const mondayOf = (date) => isoDate(Date.parse(date) - ((new Date(date).getUTCDay() + 6) % 7) * DAY);
const dates = [...new Set(sources.map((source) => source.date).filter(Boolean))].sort();

// The finest whose bars fit. `of` gives the period that a date lies in.
const PERIODS = [
  { name: "day", days: 1, of: (date) => date },
  { name: "week", days: 7, of: mondayOf },
  { name: "month", days: 28, of: (date) => date.slice(0, 7) },
  { name: "year", days: 365, of: (date) => date.slice(0, 4) },
];

function timeChart(company) {
  const days = Object.entries(company.days);
  if (!days.length || dates.length < 2) return null;
  const [first, last] = [dates[0], dates.at(-1)].map(Date.parse);
  const period = PERIODS.find((each) => (last - first) / DAY < MOST_BARS * each.days) ?? PERIODS.at(-1);
  const counts = new Map();
  for (let time = first; time < last; time += period.days * DAY) counts.set(period.of(isoDate(time)), 0);
  counts.set(period.of(dates.at(-1)), 0);
  for (const [date, count] of days) counts.set(period.of(date), counts.get(period.of(date)) + count);

  const most = Math.max(...counts.values());
  const undated = company.mentions - sum(days, ([, count]) => count);
  const width = Math.min(0.8, (2 * counts.size) / MOST_BARS);  // A few bars stay slim.
  const bar = ([label, count], i) => count > 0 && svg("rect",
    { x: i + (1 - width) / 2, width, y: 1 - count / most, height: count / most },
    svg("title", {}, `${label}: ${counted(count, "mention")}`));
  const summary = `Mentions by ${period.name}, at most ${figure(most)}${undated ? `; ${figure(undated)} with no date` : ""}`;
  return html("figure", { class: "chart" },
    svg("svg", { viewBox: `0 0 ${counts.size} 1`, preserveAspectRatio: "none", role: "img", "aria-label": summary },
      [...counts].map(bar)),
    html("figcaption", {}, [dates[0], summary, dates.at(-1)].map((text) => html("span", {}, text))));
}
