// Pages opened from a folder may be denied navigator.clipboard, so there is a fallback.
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const area = document.body.appendChild(document.createElement("textarea"));
    area.value = text;
    area.style.position = "fixed";
    area.select();
    const done = document.execCommand("copy");
    area.remove();
    return done;
  }
}

document.addEventListener("click", async ({ target }) => {
  if (target.dataset?.copy === undefined) return;
  target.dataset.label ??= target.textContent;
  target.textContent = (await copy(target.dataset.copy)) ? "copied" : "failed";
  setTimeout(() => (target.textContent = target.dataset.label), 1200);
});
