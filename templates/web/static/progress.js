// What a student has tried, kept in their own browser.

const KEY = "sidesway-progress-1";
const MOST_PROBLEMS = 300;

export function load() {
  try {
    const problems = JSON.parse(localStorage.getItem(KEY));
    return Array.isArray(problems) ? problems.filter((problem) => problem?.link && problem.mistakes) : [];
  } catch {
    return [];
  }
}

function save(problems) {
  try {
    localStorage.setItem(KEY, JSON.stringify(problems.slice(0, MOST_PROBLEMS)));
  } catch {
    // Storage may be switched off; practice goes on without it.
  }
}

export function note({ link, topic, title }, { solved, helped, mistake, mistakeName }) {
  const problems = load();
  const problem = problems.find((other) => other.link === link) ?? { link, topic, title, mistakes: {} };
  if (!problem.solved) {
    problem.helped ||= helped === "1";
    problem.solved = solved === "1";
  }
  if (mistake) problem.mistakes[mistake] = mistakeName;
  save([problem, ...problems.filter((other) => other !== problem)]);
}

function recurring(problems) {
  const found = new Map();
  for (const { topic, mistakes } of problems) {
    for (const [id, name] of Object.entries(mistakes)) {
      if (!found.has(id)) found.set(id, { id, name, topic, count: 0 });
      found.get(id).count += 1;
    }
  }
  return [...found.values()].sort((a, b) => b.count - a.count);
}

function fill(section, rows) {
  const body = section.querySelector("tbody");
  body.replaceChildren();
  for (const cells of rows) {
    const row = body.insertRow();
    for (const cell of cells) row.insertCell().append(cell);
  }
  section.hidden = rows.length === 0;
}

export function show(page) {
  const problems = load();
  const mistakes = recurring(problems);
  const linkTo = ({ link, title }) =>
    Object.assign(document.createElement("a"), {
      href: page.dataset.problem.replace("LINK", encodeURIComponent(link)),
      textContent: title,
    });
  const result = ({ solved, helped }) => (solved ? (helped ? "Solved, with a value shown" : "✓ Solved") : "Not yet");

  page.querySelector("#nothing").hidden = problems.length > 0;
  fill(page.querySelector("#mistakes"), mistakes.map(({ name, count }) => [name, String(count)]));
  fill(page.querySelector("#tried"), problems.map((problem) => [linkTo(problem), result(problem)]));
  const solved = problems.filter((problem) => problem.solved).length;
  page.querySelector("#count").textContent = `You have solved ${solved} of the ${problems.length} that you tried.`;
  if (mistakes.length) {
    const { id, topic } = mistakes[0];
    page.querySelector("#drill").href = `${page.dataset.new}?${new URLSearchParams({ topic, mistake: id })}`;
  }
  page.querySelector("#forget").onclick = () => {
    if (!confirm("Forget every problem and mistake kept in this browser?")) return;
    save([]);
    show(page);
    page.querySelector("#nothing a").focus();
  };
}
