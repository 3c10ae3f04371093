// Pan and zoom for the map. Without scripts it stays whole, and its pins are still links.
(() => {
  const map = document.getElementById("map");
  const whole = map.getAttribute("viewBox").split(" ").map(Number);
  let box = [...whole];
  const show = () => {
    box[0] = Math.min(Math.max(box[0], 0), whole[2] - box[2]);
    box[1] = Math.min(Math.max(box[1], 0), whole[3] - box[3]);
    map.setAttribute("viewBox", box.join(" "));
    map.style.setProperty("--zoom", box[2] / whole[2]);
    map.classList.toggle("zoomed", box[2] < whole[2]);
  };
  const zoom = (factor, x = 0.5, y = 0.5) => {
    const part = Math.min(Math.max(box[2] * factor / whole[2], 1 / 32), 1);
    const [width, height] = [part * whole[2], part * whole[3]];
    box = [box[0] + x * (box[2] - width), box[1] + y * (box[3] - height), width, height];
    show();
  };
  const zoomAt = (event, factor) => {
    const frame = map.getBoundingClientRect();
    event.preventDefault();
    zoom(factor, (event.clientX - frame.left) / frame.width, (event.clientY - frame.top) / frame.height);
  };
  map.addEventListener("dblclick", event => zoomAt(event, 0.5));
  map.addEventListener("wheel", event => event.ctrlKey && zoomAt(event, event.deltaY > 0 ? 1.25 : 0.8),
                       {passive: false});
  let last = null;
  map.addEventListener("pointerdown", event => { last = event; });
  map.addEventListener("pointermove", event => {
    if (last && event.buttons === 1) {
      const scale = box[2] / map.getBoundingClientRect().width;
      box[0] -= (event.clientX - last.clientX) * scale;
      box[1] -= (event.clientY - last.clientY) * scale;
      last = event;
      show();
    }
  });
  for (const button of document.querySelectorAll("[data-zoom]")) {
    button.addEventListener("click", () => zoom(Number(button.dataset.zoom)));
    button.parentNode.hidden = false;
  }
})();
