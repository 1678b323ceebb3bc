// A box above the list that ticks every row.
const all = document.querySelector("[data-tick-all]");
all.hidden = false;
all.addEventListener("change", () => {
  for (const box of all.form.querySelectorAll("[name=id]")) box.checked = all.checked;
});
