// The list of findings and its filters. Only one page of it is in the document at a time.

const PAGE_LENGTH = 50;

class FindingList {
  constructor(node, view) {
    this.node = node;
    this.view = view;
    this.road = view.road;
    this.rows = node.querySelector("ol");
    this.rule = null;
    this.place = null;
    this.selected = null;
    this.page = 0;
    this.buildFilters();
    for (const [selector, pages] of [[".previous", -1], [".next", 1]]) {
      node.querySelector(selector).addEventListener("click", () => this.turnTo(this.page + pages));
    }
    node.querySelector(".place button").addEventListener("click", () => {
      this.view.pick(null);
      this.menu.focus();
    });
    this.rows.addEventListener("click", event => {
      const button = event.target.closest("button");
      if (button) {
        view.reveal(view.goTo(this.road.findings[button.value]));
      }
    });
    this.rows.addEventListener("keydown", event => this.step(event));
  }

  buildFilters() {
    const {findings, rules} = this.road;
    const present = shared.verdicts.filter(each => findings.some(f => f.verdict === each));
    const notable = present.filter(({key}) => key !== "pass" && key !== "skipped");
    this.boxes = new Map(present.map(verdict => {
      const box = make("input", "");
      box.type = "checkbox";
      box.value = verdict.key;
      box.checked = notable.length ? notable.includes(verdict) : verdict.key === "skipped";
      box.addEventListener("change", () => this.filter());
      const count = make("span", "");
      this.node.querySelector("fieldset").append(
          make("label", "", box, make("mark", verdict.key, verdict.label), count));
      return [verdict, {box, count}];
    }));
    this.menu = this.node.querySelector("select");
    const language = document.documentElement.lang;
    for (const rule of [...rules].sort((a, b) => a.title.localeCompare(b.title, language))) {
      this.menu.append(new Option(`${rule.title} (${rule.id})`, rule.id));
    }
    this.menu.addEventListener("change", () => this.filter());
  }

  /** A place shows all that was checked there. Leaving it brings the chosen verdicts back. */
  setPlace(place) {
    for (const each of this.boxes.values()) {
      if (place && !this.place) {
        [each.before, each.box.checked] = [each.box.checked, true];
      } else if (!place && this.place) {
        each.box.checked = each.before;
      }
    }
    this.place = place;
    this.selected = null;
    this.node.querySelector(".place").hidden = !place;
    this.node.querySelector(".place span").textContent = place?.text ?? "";
    this.filter();
  }

  filter() {
    const {place, view: {direction}} = this;
    this.rule = this.road.rules.find(rule => rule.id === this.menu.value) ?? null;
    const here = finding => finding.element ? finding.element === place.element ||
        (finding.from < place.at && place.at < finding.to) :
      finding.from <= place.at + place.reach && finding.to >= place.at - place.reach;
    const candidates = this.road.findings.filter(finding =>
      (!this.rule || finding.rule === this.rule) && (!place || here(finding)) &&
      (direction === "both" || finding.direction === "both" || finding.direction === direction));
    for (const [verdict, {count}] of this.boxes) {
      count.textContent = candidates.filter(finding => finding.verdict === verdict).length;
    }
    this.matches = candidates.filter(finding => this.boxes.get(finding.verdict).box.checked);
    if (place) {
      // What holds for the whole road says nothing of this place, so it comes last unless it fails.
      const rank = ({verdict, everywhere}) => shared.verdicts.indexOf(verdict) +
          (everywhere && verdict.key !== "fail" ? shared.verdicts.length : 0);
      this.matches.sort((a, b) => rank(a) - rank(b));
    } else if (direction === "reverse") {
      this.matches.sort((a, b) => b.to - a.to);  // as the driver meets them
    }
    this.turnTo(0);
    this.view.redraw();
  }

  turnTo(page) {
    const count = this.matches.length;
    const last = Math.max(0, Math.ceil(count / PAGE_LENGTH) - 1);
    this.page = clamp(page, 0, last);
    const first = this.page * PAGE_LENGTH;
    const shown = this.matches.slice(first, first + PAGE_LENGTH);
    this.rows.replaceChildren(...shown.map(finding => this.rowOf(finding)));
    this.rows.scrollTop = 0;
    this.markSelected();
    this.node.querySelector(".count").textContent = count === 0 ? shared.words.none :
      phrase(shared.words.listed, first + 1, first + shown.length, count);
    for (const [selector, end] of [[".previous", 0], [".next", last]]) {
      const button = this.node.querySelector(selector);
      button.hidden = last === 0;
      button.setAttribute("aria-disabled", this.page === end);  // `disabled` would drop the focus
    }
  }

  rowOf(finding) {
    const {rule, verdict, element, direction} = finding;
    const [message, formula] = this.road.wordsOf(finding)
        .map(text => text.replace(/(\d) (?=(m|ft|km\/h|mph)\b)/g, "$1\u00a0"));
    const where = [finding.stations,
      element && phrase(shared.words.element, element.index + 1, element.text),
      direction !== "both" && shared.words[direction]].filter(Boolean).join(" · ");
    const button = make("button", "",
        make("mark", verdict.key, verdict.label), " ", make("b", "", rule.title),
        make("small", "where", where), make("span", "message", message),
        formula && make("span", "formula", formula),
        make("small", "", make("code", "", rule.id), rule.clause && ` · ${rule.clause}`,
            finding.unverified ? " †" : ""));
    button.value = finding.index;
    return make("li", "", button);
  }

  /** The list is one stop for the Tab key: the selected row, or else the first. */
  markSelected() {
    const buttons = [...this.rows.querySelectorAll("button")];
    const current = buttons.find(button => Number(button.value) === this.selected?.index);
    for (const button of buttons) {
      button.tabIndex = button === (current ?? buttons[0]) ? 0 : -1;
      button.setAttribute("aria-current", button === current);
    }
    return current;
  }

  /** Brings a finding into the list, lifting the filters that hide it. Returns its row. */
  select(finding) {
    if (!this.matches.includes(finding)) {
      this.menu.value = this.rule === finding.rule ? this.menu.value : "";
      this.setPlace(null);
      this.boxes.get(finding.verdict).box.checked = true;
      this.filter();
    }
    this.selected = finding;
    const page = Math.floor(this.matches.indexOf(finding) / PAGE_LENGTH);
    if (page !== this.page) {
      this.turnTo(page);
    }
    const row = this.markSelected();
    const [inner, outer] = [row, this.rows].map(node => node.getBoundingClientRect());
    this.rows.scrollTop += Math.min(inner.top - outer.top, Math.max(0, inner.bottom - outer.bottom));
    return row;
  }

  /** After the page has moved, only the head of the list may be on the screen. */
  raise(row) {
    this.rows.scrollTop += row.getBoundingClientRect().top - this.rows.getBoundingClientRect().top;
  }

  step(event) {
    const now = this.matches.indexOf(this.road.findings[event.target.value]);
    const next = {ArrowDown: now + 1, ArrowUp: now - 1, PageDown: now + PAGE_LENGTH,
      PageUp: now - PAGE_LENGTH, Home: 0, End: Infinity}[event.key];
    if (next !== undefined && now >= 0) {
      event.preventDefault();
      this.view.goTo(this.matches[clamp(next, 0, this.matches.length - 1)]).focus();
    }
  }
}
