// The strips of the chart model on one station axis, drawn anew for each view.

const LEFT = 50;
const RIGHT = 14;
const PAD = 7;  // above and below a strip, for the labels of its outermost ticks
const AXIS_HEIGHT = 58;
const TAG_WIDTH = 76;  // as .tag and .axis are in explorer.css

/** The samples of a run between two distances, cut at both, as flat distances and values. */
function partOf(run, from, to) {
  const {at, values} = run;
  if (at[0] > to || at[at.length - 1] < from) {
    return [];
  }
  const part = at[0] < from ? [from, valueOn(run, from)] : [];
  let i = partitionPoint(at.length, k => at[k] < from);
  for (; i < at.length && at[i] <= to; ++i) {
    part.push(at[i], values[i]);
  }
  if (i < at.length) {
    part.push(to, valueOn(run, to));
  }
  return part;
}

/** Keeps, of the points in each column of pixels, the first, the last and the two outermost. */
function thinned(line) {
  const kept = [];
  for (let first = 0, next; first < line.length; first = next) {
    let low = first, high = first;
    for (next = first + 2; Math.floor(line[next]) === Math.floor(line[first]); next += 2) {
      low = line[next + 1] < line[low + 1] ? next : low;
      high = line[next + 1] > line[high + 1] ? next : high;
    }
    let before = -1;
    for (const i of [first, Math.min(low, high), Math.max(low, high), next - 2]) {
      if (i !== before) {
        kept.push(line[i], line[i + 1]);
      }
      before = i;
    }
  }
  return kept;
}

/** The model's axis, or a finer one where the stretch in view would lie flat on it. */
function axisFor(strip, parts) {
  const whole = {low: strip.low, high: strip.high, ticks: strip.ticks};
  const zero = strip.low <= 0 && strip.high >= 0;
  let [low, high] = zero ? [0, 0] : [Infinity, -Infinity];
  for (const part of parts.flat()) {
    for (let i = 1; i < part.length; i += 2) {
      low = Math.min(low, part[i]);
      high = Math.max(high, part[i]);
    }
  }
  const span = Math.max(1.4 * (high - low), strip.least);
  if (!(low <= high && span < (strip.high - strip.low) / 2)) {
    return whole;
  }
  const step = roundStep(span / (strip.height / 15 - 1));
  const first = Math.floor(Math.max((low + high - span) / 2, strip.low) / step + 1e-6);
  const last = Math.ceil(Math.min((low + high + span) / 2, strip.high) / step - 1e-6);
  const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-6));
  const ticks = Array.from({length: last - first + 1},
      (_, i) => [(first + i) * step, numberText((first + i) * step, decimals)]);
  return {low: first * step, high: last * step, ticks};
}

/** One strip: a heading that doubles as the read-out, over a canvas. */
class StripView {
  constructor(strip) {
    this.strip = strip;
    this.readings = strip.read.map(count => make("output", count > 1 ? "pair" : ""));
    const title = make("span", "", make("b", "", strip.title), " ", strip.unit, " ");
    const legend = make("span", "legend");
    strip.series.forEach(({name, ink}, i) => {
      this.readings[i].setAttribute("aria-live", "off");
      const reading = strip.read[i] ? [this.readings[i]] : [];
      if (name || (reading.length && strip.read.filter(Boolean).length > 1)) {
        legend.append(legendEntry(ink, name, ...reading));
      } else {
        title.append(...reading);
      }
    });
    const canvas = make("canvas", "");
    canvas.style.height = `${strip.height + 2 * PAD}px`;
    this.surface = new Surface(canvas);
    this.node = make("div", "strip", make("p", "", title, legend), canvas);
  }

  /** Writes the values at a distance into the heading, and returns them as a sentence. */
  read(distance) {
    const {series, read, decimals, title} = this.strip;
    const parts = series.flatMap(({name, runs}, i) => {
      const within = ({at}) => at[0] - 0.005 <= distance && distance <= at[at.length - 1] + 0.005;
      const here = distance === null || !read[i] ? [] : runs.filter(within);
      const text = [...new Set(here.map(run => numberText(valueOn(run, distance), decimals)))]
          .join(" / ");
      if (this.readings[i].textContent !== text) {
        this.readings[i].textContent = text;
      }
      return text ? [`${name} ${text}`.trim()] : [];
    });
    return parts.length ? `${title}: ${parts.join(", ")}` : "";
  }

  draw(diagrams) {
    const {strip, surface} = this;
    const {view: {from, to, road}, width} = diagrams;
    const [right, bottom] = [width - RIGHT, PAD + strip.height];
    surface.clear(width, bottom + PAD);
    const parts = strip.series.map(({runs}) =>
      runs.map(run => partOf(run, from, to)).filter(part => part.length));
    const axis = axisFor(strip, parts);
    const x = distance => diagrams.xOf(distance);
    const y = value => bottom - strip.height * clamp((value - axis.low) / (axis.high - axis.low), 0, 1);
    const upright = at => [x(at), PAD, x(at), bottom];

    const curves = road.data.curves.filter(([start, end]) => end > from && start < to);
    if (curves.length < width / 12) {
      surface.draw("shade", curves.map(([start, end]) => rectangle(x(start), PAD, x(end), bottom)));
    }
    diagrams.drawMarked(surface, PAD, bottom);
    surface.draw("grid", diagrams.ticks.map(tick => upright(tick.at)));
    for (const [value, text] of axis.ticks) {
      surface.draw(value === 0 ? "frame" : "grid", [[LEFT, y(value), right, y(value)]]);
      surface.labelBeside(text, LEFT, y(value), -1, 0, 6);
      surface.taken = [];
    }
    surface.draw("frame", [rectangle(LEFT, PAD, right, bottom)]);
    surface.draw("equation", diagrams.equations.map(([at]) => upright(at)));

    const traces = new Occupancy(width, bottom + PAD);
    strip.series.forEach(({ink}, i) => {
      const pen = shared.pens[ink];
      const size = parts[i].length > width / 8 ? 2 : 4;
      const lines = parts[i].map(part => pen.width ?
        thinned(part.map((each, k) => k % 2 ? y(each) : x(each))) :
        diamond(x(part[0]), y(part[1]), size));
      // A crowded line is a band. A fine pen keeps it open, and is much quicker to draw.
      const crowded = pen.width < 3 && curves.length > width / 12;
      surface.draw(ink, lines, crowded ? {width: Math.min(pen.width, 1 / devicePixelRatio)} : {});
      if (curves.length < width / 12) {
        lines.forEach(line => traces.add(line));
      }
    });
    surface.bounds = [LEFT, PAD - 2, right, bottom + 2];
    const notes = strip.notes.filter(([at]) => at >= from && at <= to);
    const blocked = traces.near(0);
    const roomy = notes.length < width / 20 && curves.length < width / 12;
    for (const [at, value, text, ink, below] of roomy ? notes : []) {
      const side = below ? 1 : -1;
      [[4, side], [7, side], [7, -side], [13, side], [13, -side], [19, side]].some(([gap, sense]) =>
        surface.labelBeside(text, x(at), y(value), 0, sense, gap, {ink, blocked}));
    }
  }
}

class Diagrams {
  constructor(node, view) {
    this.node = node;
    this.view = view;
    this.axis = new Surface(node.querySelector(".axis canvas"));
    this.hairs = node.querySelectorAll(".hair");
    this.tag = node.querySelector(".tag");
    this.strips = [];
    // Only the strips on the screen are drawn; the rest catch up as they scroll into it.
    this.watcher = new IntersectionObserver(entries => {
      for (const entry of entries) {
        const strip = this.strips.find(each => each.node === entry.target) ?? {};
        strip.onScreen = entry.isIntersecting;
      }
      view.schedule();
    }, {rootMargin: "100px"});
    followPointers(node, this);
  }

  setDirection(direction) {
    const {road} = this.view;
    this.watcher.disconnect();
    this.strips = road.data.directions[direction].map(i => new StripView(road.strips[i]));
    this.node.querySelector(".strips").replaceChildren(...this.strips.map(strip => strip.node));
    this.strips.forEach(strip => this.watcher.observe(strip.node));
  }

  resize() {
    this.width = this.node.clientWidth;
  }

  /** Metres to a pixel. */
  get grain() {
    return (this.view.to - this.view.from) / (this.width - LEFT - RIGHT);
  }

  xOf(distance) {
    return clamp(LEFT + (distance - this.view.from) / this.grain, LEFT, this.width - RIGHT);
  }

  distanceAt(x) {
    return clamp(this.view.from + (x - LEFT) * this.grain, this.view.from, this.view.to);
  }

  pan(dx) {
    this.view.show(this.view.from - dx * this.grain, this.view.to - dx * this.grain);
  }

  zoom(factor, x) {
    this.view.zoomAbout(factor, this.distanceAt(x));
  }

  /** Over the strips the wheel scrolls the page, as they are taller than the window. */
  takesWheel(event) {
    return event.target === this.axis.canvas && (event.deltaY < 0 || !this.view.whole);
  }

  point(x) {
    this.view.hover(this.distanceAt(x));
  }

  leave() {
    this.view.hover(null);
  }

  pick(x) {
    this.view.pick(this.distanceAt(x), 3 * this.grain);
  }

  /** The pixels of a span, widened to be seen. Null if it is out of view. */
  pixelsOf({from, to}) {
    const [left, right] = [this.xOf(from), this.xOf(to)];
    const more = Math.max(0, 3 - (right - left)) / 2;
    return to < this.view.from || from > this.view.to ? null : [left - more, right + more];
  }

  drawMarked(surface, top, bottom) {
    const ends = this.view.marked && this.pixelsOf(this.view.marked);
    if (ends) {
      surface.draw("shade", [rectangle(ends[0], top, ends[1], bottom)], {colour: HIGHLIGHT + "70"});
    }
  }

  /** Spans as one row, each in the ink of its verdict, with the worst in front. */
  drawBand(spans, inkOf, y) {
    for (const ink of VERDICT_INKS) {
      const lines = [];
      for (const span of spans) {
        const ends = inkOf(span) === ink && this.pixelsOf(span);
        const last = lines.at(-1);
        if (ends && last && ends[0] >= last[0] && ends[0] <= last[2] + 0.01) {
          last[2] = Math.max(last[2], ends[1]);
        } else if (ends) {
          lines.push([ends[0], y, ends[1], y]);
        }
      }
      this.axis.draw(ink, lines);
    }
  }

  /** The labels of the axis, which make way for the station of the cursor. */
  drawStations(cursor) {
    const {axis, tag, width, view: {road, from, to}} = this;
    axis.context.clearRect(0, 0, width, 16);
    axis.taken = [];
    tag.hidden = cursor === null || cursor < from || cursor > to;
    if (!tag.hidden) {
      const left = Math.min(this.xOf(cursor) - TAG_WIDTH / 2, width - TAG_WIDTH);
      tag.textContent = road.stations.text(cursor);
      tag.style.transform = `translateX(${left}px)`;
      axis.taken.push([left - 2, 0, left + TAG_WIDTH + 2, 16]);
    }
    for (const [at, text] of this.equations) {
      const half = axis.widthOf(text) / 2 + 1;
      axis.label(text, clamp(this.xOf(at), half, width - half), 8, {ink: "equation"});
    }
    this.ticks.forEach(tick => axis.label(tick.text, this.xOf(tick.at), 8, {ink: "text"}));
  }

  drawAxis() {
    const {axis, width, view: {road, list, from, to}} = this;
    axis.clear(width, AXIS_HEIGHT);
    this.drawMarked(axis, 17, AXIS_HEIGHT);
    axis.draw("frame", this.ticks.map(({at}) => [this.xOf(at), 16, this.xOf(at), 21]));

    const elements = road.elements.filter(each => each.to >= from && each.from <= to);
    this.drawBand(elements, element => element.ink, 26);
    this.drawBand(list.matches.filter(each => !each.everywhere), finding => finding.verdict.ink, 52);
    const joints = [];
    for (const element of elements) {
      const [left, right] = this.pixelsOf(element);
      const number = String(element.index + 1);
      if (right - left > 8 && left > LEFT) {
        joints.push([left, 22, left, 30]);
      }
      if (right - left > 7 * number.length + 2 && elements.length < width / 12) {
        axis.label(number, (left + right) / 2, 39);
      }
    }
    axis.draw("paper", joints);
  }

  /** Draws the strips on the screen that are out of date, or with `all` every one. */
  draw(changed, all) {
    const {road, from, to} = this.view;
    if (changed) {
      const widest = Math.max(...[from, to].map(at => road.stations.text(at).length)) - 3;
      this.ticks = road.stations.ticks(from, to, (7 * widest + 22) * this.grain);
      this.equations = road.data.equations.filter(([at]) => at >= from && at <= to);
      this.drawAxis();
    }
    for (const strip of this.strips) {
      strip.current &&= !changed;
      if (!strip.current && (strip.onScreen || all)) {
        strip.draw(this);
        strip.current = true;
      }
    }
  }

  /** Returns the values under the cursor in words. */
  drawCursor(distance) {
    for (const hair of this.hairs) {
      hair.hidden = distance === null || distance < this.view.from || distance > this.view.to;
      hair.style.transform = `translateX(${this.xOf(distance)}px)`;
    }
    return this.strips.map(strip => strip.read(distance)).filter(Boolean).join("; ");
  }
}
