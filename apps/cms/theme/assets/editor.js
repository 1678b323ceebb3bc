// Makes the article form nicer. The form works without any of this, and every text it shows comes from the page.
import { keepDrafts } from "./editor-drafts.js";
import { offerFormatting } from "./editor-format.js";
import { offerMedia } from "./editor-media.js";

const form = document.getElementById("editor");
const source = form.elements.source;

function offerPreview() {
  const frame = form.querySelector(".live-preview iframe");
  const problem = form.querySelector(".live-preview [role=status]");
  const panes = form.querySelector(".panes");
  const buttons = form.querySelectorAll("[data-view]");
  let timer;
  let latest = 0;

  async function refresh() {
    if (panes.dataset.shows === "write") return;
    const mine = ++latest;
    const fields = [...new FormData(form)].filter(([, value]) => typeof value === "string");
    try {
      const response = await fetch(form.dataset.preview, { method: "POST", body: new URLSearchParams(fields) });
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      if (mine !== latest) return;
      if (!response.ok || page.querySelector("input[type=password]")) throw new Error("No preview");
      const scrolled = frame.contentWindow.scrollY;
      frame.onload = () => {
        frame.contentWindow.scrollTo(0, scrolled);
        frame.contentDocument.addEventListener("click", (event) => event.preventDefault());
      };
      frame.srcdoc = `<!DOCTYPE html>${page.documentElement.outerHTML}`;
      problem.textContent = "";
    } catch {
      if (mine === latest) problem.textContent = problem.dataset.failed;
    }
  }

  for (const button of buttons) {
    button.addEventListener("click", () => {
      panes.dataset.shows = button.dataset.view;
      for (const other of buttons) other.setAttribute("aria-pressed", other === button);
      refresh();
    });
  }
  // Under CGI each preview starts a process, so it waits for a pause in the typing.
  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(refresh, 900);
  });
}

/** Ctrl+S presses the first button, which keeps the status, and the next page puts the caret back. */
function offerSaveKey() {
  document.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key.toLowerCase() !== "s") return;
    event.preventDefault();
    const place = {
      caret: source.selectionStart,
      top: source.scrollTop,
      view: form.querySelector(".panes").dataset.shows,
    };
    try {
      sessionStorage.setItem("skiff-caret", JSON.stringify(place));
    } catch {
      // Storage is switched off; saving matters more than the caret.
    }
    form.requestSubmit(form.querySelector("button[name=button]"));
  });
  try {
    const place = JSON.parse(sessionStorage.getItem("skiff-caret"));
    sessionStorage.removeItem("skiff-caret");
    if (!place || "unsaved" in form.dataset) return;
    form.querySelector(`[data-view=${place.view}]`).click();
    source.setSelectionRange(place.caret, place.caret);
    source.focus({ preventScroll: true });
    source.scrollTop = place.top;
  } catch {
    // As above.
  }
}

for (const element of form.querySelectorAll("[data-scripted]")) element.hidden = false;
for (const element of form.querySelectorAll("[data-unscripted]")) element.hidden = true;
keepDrafts(form);
offerFormatting(form);
offerMedia(form);
offerPreview();
offerSaveKey();
