// Finds families and stated formulas among ENTRIES, by name or by number.
const plain = (text) => text.normalize("NFKD").toLowerCase().replace(/[^a-z0-9.]+/g, " ").trim();

function matches(query) {
  const words = plain(query).split(" ").filter(Boolean);
  const fits = (own, word) =>
    /^[0-9]/.test(word) ? own.some((u) => u.startsWith(word)) : own.join("").includes(word);
  const found = ENTRIES.map(([label, address, more]) => ({
    label, address, own: plain(`${label} ${more}`).split(" "),
  })).filter(({ own }) => words.length && words.every((word) => fits(own, word)));
  const exact = ({ own }) => words.filter((word) => own.includes(word)).length;
  const rank = (u) => u.address.includes("#") * 1000 + u.label.length;
  return found.sort((a, b) => exact(b) - exact(a) || rank(a) - rank(b)).slice(0, 15);
}

for (const form of document.querySelectorAll("form.search")) {
  const [input, list] = form.children;
  input.addEventListener("input", () => {
    list.replaceChildren(...matches(input.value).map(({ label, address }) => {
      const item = document.createElement("li");
      item.append(Object.assign(document.createElement("a"), { href: address, textContent: label }));
      return item;
    }));
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    list.querySelector("a")?.click();
  });
}
