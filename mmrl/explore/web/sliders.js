{
  const box = document.currentScript.parentElement;
  const { pictures, frames } = JSON.parse(box.querySelector("script[type]").textContent);
  const show = () => {
    for (const slider of box.querySelectorAll("input")) {
      const text = JSON.parse(slider.dataset.texts)[slider.value];
      slider.nextElementSibling.textContent = text;
      slider.setAttribute("aria-valuetext", text);
    }
    const chosen = [...box.querySelectorAll('input, [aria-pressed="true"]')];
    box.querySelector("img").src = pictures[frames[chosen.map(({ value }) => value).join()]];
  };
  for (const button of box.querySelectorAll("button")) {
    button.onclick = () => {
      for (const other of button.parentElement.querySelectorAll("button")) {
        other.setAttribute("aria-pressed", other === button);
      }
      show();
    };
  }
  box.addEventListener("input", show);
  show();
}
