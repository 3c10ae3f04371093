// One stretch in view, one cursor and one direction for a road's plan, diagrams and findings.

const SHORTEST_VIEW = 20;  // metres
const VERDICT_INKS = ["unchecked", "pass", "skipped", "advice", "deviation", "fail"];

class Explorer {
  constructor(node) {
    this.node = node;
    this.road = new Road(JSON.parse(node.querySelector("script").textContent), shared.verdicts);
    [this.from, this.to] = [0, this.road.length];
    this.pinned = null;  // where the cursor rests while the pointer is elsewhere
    this.hovered = null;
    this.marked = null;
    node.append(document.getElementById("explorer").content.cloneNode(true));
    this.plan = new Plan(this.part(".plan"), this);
    this.diagrams = new Diagrams(this.part(".diagrams"), this);
    this.list = new FindingList(this.part(".list"), this);
    this.part(".map .legend").append(
        ...this.road.data.legend.map(([ink, text]) => legendEntry(ink, text)));
    this.diagrams.node.setAttribute("aria-valuemax", this.road.length.toFixed(2));
    this.wireControls();
    this.setDirection("both");
    this.resize();
    new ResizeObserver(() => requestAnimationFrame(() => this.resize())).observe(this.part(".map"));
  }

  part(selector) {
    return this.node.querySelector(selector);
  }

  get cursor() {
    return this.hovered ?? this.pinned;
  }

  get whole() {
    return this.to - this.from >= this.road.length;
  }

  wireControls() {
    const on = (selector, type, action) => this.part(selector).addEventListener(type, action);
    on(".closer", "click", () => this.plan.zoomOnRoad(2));
    on(".farther", "click", () => this.plan.zoomOnRoad(0.5));
    on(".whole", "click", () => this.show(0, this.road.length));
    on(".back", "click", () => this.diagrams.pan(this.diagrams.width / 2));
    on(".ahead", "click", () => this.diagrams.pan(-this.diagrams.width / 2));
    on(".plan", "keydown", event => this.press(event, true));
    on(".diagrams", "keydown", event => this.press(event, false));
    on(".direction", "change", event => this.setDirection(event.target.value));
    this.part(".direction").hidden = !this.road.data.directions.reverse;
    this.node.querySelectorAll(".direction input").forEach(input => {
      input.name = `${this.node.id}-direction`;
    });
    on(".station", "input", event => event.target.setCustomValidity(""));
    on(".station", "keydown", event => event.key === "Enter" && this.seek(event.target));
    this.part(".station").placeholder = this.road.stations.text(0);
  }

  resize() {
    const {plan} = this;
    this.node.style.setProperty("--map", `${this.part(".map").offsetHeight}px`);
    const {clientWidth, clientHeight} = plan.node;
    if (clientWidth > 0 && (clientWidth !== plan.width || clientHeight !== plan.height)) {
      plan.resize();
      this.diagrams.resize();
      this.redraw();
    }
  }

  setDirection(direction) {
    this.direction = direction;
    this.node.dataset.direction = direction;
    this.part(`.direction [value=${direction}]`).checked = true;
    this.diagrams.setDirection(direction);
    this.list.filter();
  }

  /** Shows a stretch, moved onto the road if it overhangs. The plan follows if `fitPlan`. */
  show(from, to, fitPlan = true) {
    const {length} = this.road;
    const size = Math.min(Math.max(to - from, SHORTEST_VIEW), length);
    this.from = clamp((from + to - size) / 2, 0, length - size);
    this.to = this.from + size;
    if (fitPlan) {
      this.plan.fit(this.from, this.to);
    }
    this.redraw();
  }

  zoomAbout(factor, at) {
    const allowed = Math.min(factor, Math.max(1, (this.to - this.from) / SHORTEST_VIEW));
    this.show(at - (at - this.from) / allowed, at + (this.to - at) / allowed);
  }

  hover(distance) {
    this.hovered = distance;
    this.schedule();
  }

  /** Rests the cursor at a distance, and brings that into view. */
  pin(distance) {
    this.pinned = clamp(distance, 0, this.road.length);
    this.hovered = null;
    if (this.pinned < this.from || this.pinned > this.to) {
      const half = (this.to - this.from) / 2;
      this.show(this.pinned - half, this.pinned + half);
    }
    this.schedule();
  }

  placeText(distance) {
    const element = this.road.elementAt(distance);
    return `${this.road.stations.text(distance)} · ` +
        phrase(shared.words.element, element.index + 1, element.text);
  }

  /** Lists the findings within `reach` metres of a distance, or with null those of every place. */
  pick(at, reach) {
    this.marked = at === null ? null : this.road.elementAt(at);
    this.pinned = at;
    this.list.setPlace(
        at === null ? null : {at, reach, element: this.marked, text: this.placeText(at)});
  }

  /** Goes to a typed station; asked again, to its next place if an equation repeats it. */
  seek(input) {
    const found = this.road.stations.find(input.value);
    const at = found.find(each => each > (this.pinned ?? -1) + 1e-6) ?? found[0];
    if (at === undefined) {
      input.setCustomValidity(shared.words.no_station);
      input.reportValidity();
      return;
    }
    const half = Math.min(this.to - this.from, 1500) / 2;
    this.show(at - half, at + half);
    this.pin(at);
    this.pick(at, 0.01);
  }

  /** Selects a finding and shows its stretch with some road on each side. Returns its row. */
  goTo(finding) {
    if (finding.direction !== "both" && !["both", finding.direction].includes(this.direction)) {
      this.setDirection(finding.direction);
    }
    const row = this.list.select(finding);
    const margin = Math.max(150, finding.to - finding.from);
    this.marked = finding;
    this.show(finding.from - margin, finding.to + margin);
    this.pin((finding.from + finding.to) / 2);
    return row;
  }

  /** Scrolls the page to the plan if that is off the screen, and keeps this row in sight. */
  reveal(row) {
    const {top, bottom} = this.plan.node.getBoundingClientRect();
    if (top < 0 || bottom > innerHeight) {
      this.node.scrollIntoView();
      this.list.raise(row);
    }
  }

  press(event, onPlan) {
    const {plan, road} = this;
    const middle = (this.from + this.to) / 2;
    const at = this.cursor !== null && this.cursor >= this.from && this.cursor <= this.to ?
      this.cursor : middle;
    const stride = roundStep((this.to - this.from) / 200) * (event.shiftKey ? 10 : 1);
    const toElement = step => {
      const element = road.elements.slice(road.elementAt(at).index).find(each => each.from > at);
      const before = road.elements.findLast(each => each.to <= at && each.to > each.from);
      const target = (step > 0 ? element : before) ?? road.elementAt(at);
      this.pin((target.from + target.to) / 2);
    };
    const zoom = factor => onPlan ? plan.zoomOnRoad(factor) : this.zoomAbout(factor, at);
    const along = sense => this.pin((Math.round(at / stride) + sense) * stride);
    const action = {
      "+": () => zoom(2),
      "=": () => zoom(2),
      "-": () => zoom(0.5),
      "0": () => this.show(0, road.length),
      "ArrowLeft": () => onPlan ? plan.pan(60, 0) : along(-1),
      "ArrowRight": () => onPlan ? plan.pan(-60, 0) : along(1),
      "ArrowUp": onPlan && (() => plan.pan(0, 60)),
      "ArrowDown": onPlan && (() => plan.pan(0, -60)),
      "PageUp": () => toElement(-1),
      "PageDown": () => toElement(1),
      "Home": () => this.pin(0),
      "End": () => this.pin(road.length),
      "Enter": () => this.pick(at, 3 * this.diagrams.grain),
      "Escape": () => this.pick(null),
    }[event.key];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  }

  redraw() {
    this.changed = true;
    this.schedule();
  }

  schedule() {
    this.request ??= requestAnimationFrame(() => this.paint());
  }

  paint(all = false) {
    const {cursor, changed, road: {stations}} = this;
    this.request = null;
    if (!this.plan.width) {
      return;  // not displayed
    }
    this.changed = false;
    if (changed) {
      this.plan.draw();
      this.part(".range").textContent =
          `${stations.text(this.from)} – ${stations.text(this.to, true)}`;
    }
    this.diagrams.draw(changed, all);
    this.plan.drawCursor(cursor);
    const values = this.diagrams.drawCursor(cursor);
    const place = cursor === null ? "" : this.placeText(cursor);
    this.part(".at").textContent = place;
    this.diagrams.drawStations(all ? null : cursor);
    this.diagrams.node.setAttribute("aria-valuenow", (cursor ?? 0).toFixed(2));
    this.diagrams.node.setAttribute("aria-valuetext", place && `${place}; ${values}`);
  }
}

/** A file may hold hundreds of roads, so each gets its explorer when it nears the screen. */
function start() {
  shared = JSON.parse(document.getElementById("shared").textContent);
  const explorers = new Map();
  const explorerOf = node => {
    if (!explorers.has(node)) {
      explorers.set(node, new Explorer(node));
    }
    return explorers.get(node);
  };
  const nodes = [...document.querySelectorAll(".explorer")];
  const watcher = new IntersectionObserver(entries => {
    entries.filter(entry => entry.isIntersecting).forEach(entry => explorerOf(entry.target));
  }, {rootMargin: "600px"});
  nodes.forEach(node => watcher.observe(node));
  nodes.slice(0, 1).forEach(explorerOf);

  /** Follows "#a1-f12" to that finding. Returns whether it names one. */
  const follow = hash => {
    const [, road, index] = /^#(a\d+)-f(\d+)$/.exec(hash) ?? [];
    const node = document.getElementById(`${road}-explorer`);
    const finding = node && explorerOf(node).road.findings[index];
    if (finding) {
      node.scrollIntoView();
      const row = explorerOf(node).goTo(finding);
      explorerOf(node).list.raise(row);
      row.focus({preventScroll: true});
    }
    return Boolean(finding);
  };
  document.addEventListener("click", event => {
    if (follow(event.target.closest("a")?.getAttribute("href") ?? "")) {
      event.preventDefault();
    }
  });
  addEventListener("hashchange", () => follow(location.hash));
  // After the browser has made its own jump, to the plain table.
  addEventListener("load", () => requestAnimationFrame(() => follow(location.hash)));
  addEventListener("beforeprint", () => {
    nodes.filter(node => node.matches(".printed")).forEach(node => explorerOf(node).paint(true));
  });
}

// The plain figures and tables stay hidden only as long as this script works.
document.documentElement.classList.add("scripted");
addEventListener("error", () => document.documentElement.classList.remove("scripted"));
document.addEventListener("DOMContentLoaded", start);
