// Adds the Copy buttons. Without it, the Markdown can still be selected and copied by hand.
for (const box of document.querySelectorAll(".media-markdown")) {
  const [input, button] = box.children;
  const label = button.textContent;
  button.hidden = false;
  input.addEventListener("focus", () => input.select());
  button.addEventListener("click", async () => {
    input.select();
    // A site without HTTPS has no navigator.clipboard.
    const copied = await navigator.clipboard?.writeText(input.value).then(
      () => true,
      () => false,
    );
    if (!copied && !document.execCommand("copy")) return;
    button.textContent = button.dataset.copied;
    setTimeout(() => {
      button.textContent = label;
    }, 2000);
  });
}
