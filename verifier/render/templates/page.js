for (const view of document.querySelectorAll(".view")) {
  const buttons = [...view.querySelectorAll(".map button")];
  const panels = view.querySelector(".details").children;

  const select = (chosen) => {
    buttons.forEach((button, index) => {
      button.setAttribute("aria-pressed", index === chosen);
      button.tabIndex = index === chosen ? 0 : -1;
      button.classList.remove("on-the-way");
      panels[index].hidden = index !== chosen;
    });
    for (let at = buttons[chosen]; at.dataset.down; ) {
      at = buttons[at.dataset.down];
      at.classList.add("on-the-way");
    }
  };

  buttons.forEach((button, index) => {
    button.tabIndex = index ? -1 : 0;
    button.addEventListener("click", () => select(index));
    button.addEventListener("keydown", (event) => {
      const step = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      const next = (index + step + buttons.length) % buttons.length;
      select(next);
      buttons[next].focus();
    });
  });
}
