// The plan: the road inked by verdict, with labels placed anew for each view.

class Plan {
  constructor(node, view) {
    this.node = node;
    this.view = view;
    this.road = view.road;
    this.surface = new Surface(node.querySelector("canvas"));
    this.cursor = node.querySelector(".dot");
    followPointers(node, this);
  }

  /** Takes the size of its node, and turns the road to fill it unless north up does as well. */
  resize() {
    [this.width, this.height] = [this.node.clientWidth, this.node.clientHeight];
    const {length} = this.road;
    const poses = Array.from({length: 201}, (_, i) => this.road.poseAt(length * i / 200));
    const chord = Math.atan2(poses[200].north - poses[0].north, poses[200].east - poses[0].east);
    const scaleAt = heading => {
      this.turn = [Math.cos(heading), Math.sin(heading)];
      return this.framing(add => poses.forEach(at => add(...this.turned(at.east, at.north)))).scale;
    };
    let best = chord;
    for (let degrees = -80; degrees <= 90; degrees += 10) {
      const heading = chord + degrees * Math.PI / 180;
      best = scaleAt(heading) > 1.1 * scaleAt(best) ? heading : best;
    }
    scaleAt(Math.cos(chord) > -1e-3 && scaleAt(0) > 0.9 * scaleAt(best) ? 0 : best);
    this.lines = this.road.elements.map(({at, east, north}) => {
      const points = Array.from(east, (each, i) => this.turned(each, north[i]));
      return {at, x: points.map(point => point[0]), y: points.map(point => point[1])};
    });
    this.fit(0, length);
    this.home = this.frame;
    this.fit(this.view.from, this.view.to);
  }

  turned(east, north) {
    const [cos, sin] = this.turn;
    return [east * cos + north * sin, east * sin - north * cos];
  }

  /** The frame that holds the points given to `add` by gather(add). */
  framing(gather) {
    let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
    gather((x, y) => {
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = Math.max(bottom, y);
    });
    const room = [this.width - Math.min(170, this.width / 4), this.height - 84];
    return {x: (left + right) / 2, y: (top + bottom) / 2,
      scale: 1 / Math.max((right - left) / room[0], (bottom - top) / room[1], 1e-3)};
  }

  fit(from, to) {
    this.frame = this.framing(add => {
      for (const end of [from, to]) {
        const {east, north} = this.road.poseAt(end);
        add(...this.turned(east, north));
      }
      for (const {at, x, y} of this.lines) {
        for (let i = 0; i < at.length && at[i] <= to; ++i) {
          if (at[i] >= from) {
            add(x[i], y[i]);
          }
        }
      }
    });
  }

  /** The pixel of a distance, and the unit vector to the left of the road there. */
  pixelAt(distance) {
    const pose = this.road.poseAt(distance);
    const [x, y] = this.turned(pose.east, pose.north);
    const [dx, dy] = this.turned(...pose.along);
    const {frame} = this;
    return [this.width / 2 + (x - frame.x) * frame.scale,
      this.height / 2 + (y - frame.y) * frame.scale, dy, -dx];
  }

  /** Calls visit(element, from, to, ax, ay, bx, by) for each piece of road that can be seen. */
  eachPiece(visit) {
    const {width, height, frame: {x: midX, y: midY, scale}} = this;
    const [shiftX, shiftY] = [width / 2 - midX * scale, height / 2 - midY * scale];
    this.lines.forEach(({at, x, y}, element) => {
      for (let i = 1, last = 0; i < at.length; ++i) {
        const ax = x[last] * scale + shiftX, ay = y[last] * scale + shiftY;
        const bx = x[i] * scale + shiftX, by = y[i] * scale + shiftY;
        if (i + 1 < at.length && Math.abs(bx - ax) + Math.abs(by - ay) < 2) {
          continue;
        }
        const from = at[last], run = at[i] - at[last];
        last = i;
        if (Math.min(ax, bx, ay, by) >= 0 && Math.max(ax, bx) <= width &&
            Math.max(ay, by) <= height) {
          visit(element, from, from + run, ax, ay, bx, by);
          continue;
        }
        const outside = Math.max(ax, bx) < 0 || Math.min(ax, bx) > width;
        const part = outside ? null : clipLine(ax, ay, bx, by, [0, 0, width, height]);
        if (part) {
          const [p, q] = part;
          visit(element, from + p * run, from + q * run,
              ax + p * (bx - ax), ay + p * (by - ay), ax + q * (bx - ax), ay + q * (by - ay));
        }
      }
    });
  }

  /** Moves to a new frame unless that would lose the road. The diagrams follow. */
  move(frame) {
    const before = this.frame;
    this.frame = frame;
    let [from, to] = [Infinity, -Infinity];
    this.eachPiece((_, start, end) => {
      [from, to] = [Math.min(from, start), Math.max(to, end)];
    });
    if (from <= to) {
      this.view.show(from, to, false);
    } else {
      this.frame = before;
    }
  }

  pan(dx, dy) {
    const {x, y, scale} = this.frame;
    this.move({x: x - dx / scale, y: y - dy / scale, scale});
  }

  zoom(factor, px, py) {
    const {x, y, scale} = this.frame;
    const next = Math.min(scale * factor, Math.max(this.width / SHORTEST_VIEW, this.home.scale));
    if (next <= this.home.scale * 1.001) {
      return this.view.show(0, this.road.length);
    }
    const shift = 1 / scale - 1 / next;
    this.move({x: x + (px - this.width / 2) * shift, y: y + (py - this.height / 2) * shift,
      scale: next});
  }

  /** About the cursor if it is in view, else about the road nearest to the middle. */
  zoomOnRoad(factor) {
    const inView = ([x, y]) => x >= 0 && x <= this.width && y >= 0 && y <= this.height;
    const {cursor} = this.view;
    const at = cursor !== null && inView(this.pixelAt(cursor)) ? cursor :
      this.nearest(this.width / 2, this.height / 2, Infinity);
    const [x, y] = this.pixelAt(at ?? 0);
    this.zoom(factor, x, y);
  }

  /** With the whole road in view, turning on scrolls the page. */
  takesWheel(event) {
    return event.deltaY < 0 || this.frame.scale > this.home.scale * 1.001;
  }

  /** The distance along the road nearest to a pixel, if it is within `reach` pixels. */
  nearest(x, y, reach = 40) {
    let found = null;
    this.eachPiece((_, from, to, ax, ay, bx, by) => {
      const [dx, dy] = [bx - ax, by - ay];
      const share = clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1), 0, 1);
      const apart = Math.hypot(ax + share * dx - x, ay + share * dy - y);
      if (apart < reach) {
        [reach, found] = [apart, clamp(from + share * (to - from), 0, this.road.length)];
      }
    });
    return found;
  }

  point(x, y) {
    this.view.hover(this.nearest(x, y));
  }

  leave() {
    this.view.hover(null);
  }

  pick(x, y) {
    this.view.pick(this.nearest(x, y), 3 / this.frame.scale);
  }

  /** One line for each stretch that can be seen of each element, within a span. */
  visibleLines(from = -Infinity, to = Infinity) {
    const lines = [];
    let open;
    this.eachPiece((element, start, end, ax, ay, bx, by) => {
      if (end < from || start > to) {
        return;
      }
      const p = clamp((from - start) / (end - start || 1), 0, 1);
      const q = clamp((to - start) / (end - start || 1), 0, 1);
      if (open?.element !== element || Math.abs(open.to - start) > 1e-6) {
        lines.push(open = {element, from: start, points: [ax + p * (bx - ax), ay + p * (by - ay)]});
      }
      open.to = end;
      open.points.push(ax + q * (bx - ax), ay + q * (by - ay));
    });
    return lines;
  }

  draw() {
    const {surface, view} = this;
    surface.clear(this.width, this.height);
    const lines = this.visibleLines();
    if (view.marked) {
      surface.context.lineCap = "round";
      const reach = 0.5 / this.frame.scale;
      const marked = this.visibleLines(view.marked.from - reach, view.marked.to + reach);
      surface.draw("trace", marked.map(line => line.points), {colour: HIGHLIGHT, width: 22});
      surface.context.lineCap = "butt";
    }
    this.drawRoad(lines);
    const road = new Occupancy(this.width, this.height);
    lines.forEach(line => road.add(line.points));
    this.blocked = road.near(4);
    this.drawKey();
    this.drawListed();
    this.drawLabels(lines);
  }

  drawRoad(lines) {
    const {elements} = this.road;
    const chord = points => Math.hypot(points.at(-2) - points[0], points.at(-1) - points[1]);
    const joints = [];
    for (const ink of VERDICT_INKS) {
      const inked = [];
      let before;
      for (const line of lines.filter(each => elements[each.element].ink === ink)) {
        const {points} = line;
        const last = inked.at(-1);
        // Joined, so that the dashes of a verdict still show where the elements are short.
        if (last && Math.hypot(last.at(-2) - points[0], last.at(-1) - points[1]) < 0.3) {
          last.push(...points.slice(2));
          if (chord(points) > 8 && chord(before.points) > 8) {
            const [x, y, dx, dy] = this.pixelAt(line.from);
            joints.push([x + 4.5 * dx, y + 4.5 * dy, x - 4.5 * dx, y - 4.5 * dy]);
          }
        } else {
          inked.push([...points]);
        }
        before = line;
      }
      // A failure too short to see is stretched.
      const serious = shared.pens[ink].width >= 5;
      this.surface.draw(ink, inked.map(points => {
        const [x, y] = points;
        const tiny = serious && points.every((each, i) => Math.abs(each - points[i % 2]) < 2);
        return tiny ? [x - 2, y, x + 2, y] : points;
      }));
    }
    this.surface.draw("paper", joints);
  }

  /** With one rule chosen, a marker beside the road for each of its listed findings. */
  drawListed() {
    const {list} = this.view;
    for (const ink of list.rule ? VERDICT_INKS : []) {
      const markers = list.matches.filter(finding => finding.verdict.ink === ink).map(finding => {
        const [x, y, dx, dy] = this.pixelAt((finding.from + finding.to) / 2);
        return [x + 14 * dx, y + 14 * dy];
      }).filter(([x, y]) => x > 0 && x < this.width && y > 0 && y < this.height);
      this.surface.draw(ink, markers.map(([x, y]) => diamond(x, y, 3 + shared.pens[ink].width / 2)),
          {width: 0});
      markers.forEach(([x, y]) => this.surface.taken.push([x - 7, y - 7, x + 7, y + 7]));
    }
  }

  /** The north arrow and the scale bar. */
  drawKey() {
    const {surface, width, height} = this;
    const [x, y] = [width - 30, 30];
    const [nx, ny] = this.turned(0, 1);
    const at = (ahead, aside) => [x + ahead * nx - aside * ny, y + ahead * ny + aside * nx];
    surface.draw("symbol", [[...at(9, 0), ...at(-15, 6), ...at(-9, 0), ...at(-15, -6)]]);
    surface.label("N", ...at(19, 0), {ink: "text", bold: true});
    surface.taken.push([x - 26, y - 26, x + 26, y + 26]);

    const [symbol, metres] = this.road.data.unit;
    const length = roundStep(45 / this.frame.scale / metres);
    const [end, level] = [12 + length * metres * this.frame.scale, height - 13];
    surface.draw("text", [[12, level - 5, 12, level + 3, end, level + 3, end, level - 5]]);
    surface.labelBeside(`${numberText(length, length < 1 ? 2 : 0)} ${symbol}`, end, level, 1, 0, 5,
        {ink: "text"});
    surface.taken.push([0, level - 9, end + 4, height]);
  }

  /** A label beside the road with a line to its place, on `side` (+1 is left) if there is room. */
  callOut(distance, text, side, style) {
    const [x, y, dx, dy] = this.pixelAt(distance);
    if (x < 0 || x > this.width || y < 0 || y > this.height) {
      return;
    }
    for (const [reach, sense] of [[16, side], [16, -side], [30, side]]) {
      if (this.surface.labelBeside(text, x, y, sense * dx, sense * dy, reach,
          {...style, blocked: this.blocked})) {
        const out = sense * (reach - 2);
        this.surface.draw("note", [[x, y, x + out * dx, y + out * dy]]);
        return;
      }
    }
  }

  drawLabels(lines) {
    const {surface, road, blocked, frame: {scale}} = this;
    const across = (x, y, dx, dy) => [x + 8 * dx, y + 8 * dy, x - 8 * dx, y - 8 * dy];
    for (const [at, sense] of [[0, -1], [road.length, 1]]) {
      const [x, y, dx, dy] = this.pixelAt(at);
      const [text, style] = [road.stations.text(at, sense > 0), {ink: "text", bold: true}];
      surface.draw("text", [across(x, y, dx, dy)]);
      if (!surface.labelBeside(text, x, y, -sense * dy, sense * dx, 10, {...style, blocked})) {
        this.callOut(at, text, -1, style);
      }
    }
    road.data.gaps.filter(([, size]) => size * scale > 0.5)
        .forEach(([at, , text]) => this.callOut(at, text, 1, {ink: "fail"}));
    road.data.equations.forEach(([at, text]) => this.callOut(at, text, 1, {ink: "equation"}));

    const marks = [];
    for (const tick of lines.flatMap(line => road.stations.ticks(line.from, line.to, 75 / scale))) {
      const [x, y, dx, dy] = this.pixelAt(tick.at);
      if (marks.at(-1)?.text !== tick.text && Math.min(tick.at, road.length - tick.at) * scale > 8) {
        marks.push({text: tick.text, x, y, dx, dy});
      }
    }
    surface.draw("note", marks.map(({x, y, dx, dy}) => across(x, y, dx, dy)));
    for (const {text, x, y, dx, dy} of marks) {
      [-1, 1].some(side => surface.labelBeside(text, x, y, side * dx, side * dy, 11, {blocked}));
    }
    // Radii before clothoids. In an overview of many curves they would bury the road.
    for (const [arcs, most] of [[true, this.width / 30], [false, this.width / 70]]) {
      const labelled = lines.filter(({element}) =>
        road.elements[element].label && (road.elements[element].side !== 0) === arcs);
      for (const line of labelled.length <= most ? labelled : []) {
        const {label, side} = road.elements[line.element];
        if (arcs || (line.to - line.from) * scale > 40) {
          this.callOut((line.from + line.to) / 2, label, side || 1, {ink: "text"});
        }
      }
    }
  }

  drawCursor(distance) {
    this.cursor.hidden = distance === null;
    if (distance !== null) {
      const [x, y, dx, dy] = this.pixelAt(distance);
      const turn = Math.atan2(dx, -dy) + (this.view.direction === "reverse" ? Math.PI : 0);
      this.cursor.style.transform = `translate(${x}px, ${y}px) rotate(${turn}rad)`;
    }
  }
}
