// Every page works without this script. It saves reloading, and keeps progress.

import { note, show } from "./progress.js";

function choosing(form) {
  const limitMethods = () => {
    const suited = form.querySelector("[name=family]:checked").dataset.methods.split(" ");
    const select = form.elements.namedItem("method");
    for (const option of select.options) option.disabled = !suited.includes(option.value);
    if (!suited.includes(select.value)) select.value = suited[0];
  };
  form.addEventListener("change", limitMethods);
  addEventListener("pageshow", limitMethods);
  limitMethods();
}

function sharing(button) {
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(document.getElementById("link").href);
    button.textContent = "Copied";
  });
}

function dropping(zone) {
  const input = zone.querySelector("input");
  for (const kind of ["dragover", "dragleave", "drop"]) {
    zone.addEventListener(kind, (event) => {
      event.preventDefault();
      zone.classList.toggle("over", kind === "dragover");
      if (kind !== "drop" || !event.dataTransfer.files.length) return;
      input.files = event.dataTransfer.files;
      input.form.requestSubmit();
    });
  }
}

function answering(form) {
  const fields = [...form.querySelectorAll(".entry :is(input, select)")];
  let queue = Promise.resolve();
  keepDraft(form, fields);

  form.addEventListener("input", (event) => {
    const reply = event.target.closest(".box").querySelector(".reply");
    for (const stale of reply.querySelectorAll(".verdict, [name=checked]")) stale.remove();
    reply.dataset.verdict = "";
  });
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input")) return;
    event.preventDefault();
    form.requestSubmit(event.target.closest(".box").querySelector("[name=check]"));
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    // One at a time, since each request carries the state that the last reply left.
    queue = queue.then(() => send(form, event.submitter));
  });
}

// So that a look at the solution, or a reload, loses nothing that was typed.
function keepDraft(form, fields) {
  const key = (field) => `${form.dataset.link} ${field.name}`;
  try {
    for (const field of fields) field.value ||= sessionStorage.getItem(key(field)) ?? "";
    form.addEventListener("input", ({ target }) => sessionStorage.setItem(key(target), target.value));
  } catch {
    // Storage may be switched off.
  }
}

async function send(form, button) {
  const body = new URLSearchParams(new FormData(form));
  body.set(button.name, button.value);
  const response = await fetch(location.pathname, { method: "POST", body, headers: { "X-Replies-Only": "1" } }).catch(
    () => null,
  );
  form.querySelector("#offline").hidden = Boolean(response?.ok);
  if (!response?.ok) return;

  const replies = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const part of [...replies.body.children]) {
    const place = document.getElementById(part.id);
    Object.assign(place.dataset, part.dataset);
    place.replaceChildren(...part.childNodes);
  }
  const summary = form.querySelector("#summary");
  const reply = button.closest(".box")?.querySelector(".reply");
  // The diagnosis goes where the student is looking.
  if (reply) reply.closest(".box").after(summary);
  else button.before(summary);
  const news = button.name === "hint" ? [reply.querySelector(".hint:last-child")] : [reply?.querySelector(".verdict"), summary];
  form.querySelector("#spoken").textContent = news.map((part) => part?.textContent ?? "").join(" ");
  openNextStage(form);
  note(form.dataset, summary.dataset);
}

function openNextStage(form) {
  const stages = [...form.querySelectorAll(".stage")];
  for (const stage of stages) {
    const replies = [...stage.querySelectorAll(".reply")];
    stage.classList.toggle("done", replies.every((reply) => reply.dataset.verdict === "correct"));
  }
  stages.find((stage) => !stage.classList.contains("done"))?.setAttribute("open", "");
}

const parts = { "#choose": choosing, "#copy": sharing, ".drop": dropping, "#answers": answering, "#progress": show };
for (const [selector, start] of Object.entries(parts)) {
  const element = document.querySelector(selector);
  if (element) start(element);
}
