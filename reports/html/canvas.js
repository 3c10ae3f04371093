// What the plan and the diagrams share: pens, labels that keep clear of each other, and gestures.

const LABEL_HEIGHT = 12;
const FACE = "Helvetica, Arial, 'Liberation Sans', sans-serif";
const HIGHLIGHT = "#bcd9fb";

/** Pens, verdicts and words, the same for every road of the report. Set when the page starts. */
let shared;

function make(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) {
    node.className = className;
  }
  node.append(...children);
  return node;
}

/** A canvas that is drawn on in CSS pixels. */
class Surface {
  constructor(canvas) {
    this.canvas = canvas;
    this.context = canvas.getContext("2d");
  }

  clear(width, height) {
    const {canvas, context} = this;
    const [across, down] = [width, height].map(size => Math.round(size * devicePixelRatio));
    if (canvas.width !== across || canvas.height !== down) {
      canvas.width = across;
      canvas.height = down;
    }
    context.setTransform(across / width, 0, 0, down / height, 0, 0);
    context.clearRect(0, 0, width, height);
    context.lineJoin = "round";
    context.textAlign = "center";
    context.textBaseline = "middle";
    context.font = `${LABEL_HEIGHT}px ${FACE}`;
    this.bounds = [0, 0, width, height];
    this.taken = [];
  }

  /** Draws lines, each a flat list of x and y. A pen without a width fills them. */
  draw(ink, lines, change = {}) {
    const {colour, width, dash} = {...shared.pens[ink], ...change};
    const context = this.context;
    context.beginPath();
    for (const line of lines) {
      context.moveTo(line[0], line[1]);
      for (let i = 2; i < line.length; i += 2) {
        context.lineTo(line[i], line[i + 1]);
      }
    }
    if (width) {
      context.strokeStyle = colour;
      context.lineWidth = width;
      context.setLineDash(dash);
      context.stroke();
    } else {
      context.fillStyle = colour;
      context.fill();
    }
  }

  widthOf(text, bold = false) {
    return this.context.measureText(text).width * (bold ? 1.08 : 1);
  }

  /** Writes a label about a point if it has room there. The first come are served. */
  label(text, x, y, {ink = "note", bold = false, blocked} = {}) {
    const half = this.widthOf(text, bold) / 2;
    const box = [x - half, y - LABEL_HEIGHT / 2, x + half, y + LABEL_HEIGHT / 2];
    const [left, top, right, bottom] = this.bounds;
    if (box[0] < left || box[1] < top || box[2] > right || box[3] > bottom || blocked?.(box) ||
        this.taken.some(b => b[0] < box[2] && box[0] < b[2] && b[1] < box[3] && box[1] < b[3])) {
      return false;
    }
    this.taken.push([box[0] - 7, box[1] - 2, box[2] + 7, box[3] + 2]);
    const context = this.context;
    if (bold) {
      context.font = `bold ${LABEL_HEIGHT}px ${FACE}`;
    }
    context.fillStyle = shared.pens[ink].colour;
    context.fillText(text, x, y + 0.5);
    if (bold) {
      context.font = `${LABEL_HEIGHT}px ${FACE}`;
    }
    return true;
  }

  /** The same, `gap` away from the point along the unit vector (dx, dy). */
  labelBeside(text, x, y, dx, dy, gap, style = {}) {
    const size = Math.abs(dx) * this.widthOf(text, style.bold) + Math.abs(dy) * LABEL_HEIGHT;
    return this.label(text, x + (gap + size / 2) * dx, y + (gap + size / 2) * dy, style);
  }
}

/** The cells of a surface that lines pass through, so that labels can keep off them. */
class Occupancy {
  static CELL = 3;

  constructor(width, height) {
    this.columns = Math.ceil(width / Occupancy.CELL) + 1;
    this.cells = new Uint8Array(this.columns * (Math.ceil(height / Occupancy.CELL) + 1));
  }

  cell(x, y) {
    return Math.floor(y / Occupancy.CELL) * this.columns +
        clamp(Math.floor(x / Occupancy.CELL), 0, this.columns - 1);
  }

  add(line) {
    for (let i = 2; i < line.length; i += 2) {
      const [x, y] = [line[i] - line[i - 2], line[i + 1] - line[i - 1]];
      const steps = Math.ceil(Math.max(Math.abs(x), Math.abs(y), 1) / Occupancy.CELL);
      for (let k = 0; k <= steps; ++k) {
        this.cells[this.cell(line[i] - x * k / steps, line[i + 1] - y * k / steps)] = 1;
      }
    }
  }

  /** A test of whether a box comes within `margin` of a line. */
  near(margin) {
    return ([left, top, right, bottom]) => {
      for (let y = top - margin; y <= bottom + margin; y += Occupancy.CELL) {
        for (let i = this.cell(left - margin, y); i <= this.cell(right + margin, y); ++i) {
          if (this.cells[i]) {
            return true;
          }
        }
      }
      return false;
    };
  }
}

/** The shares of the way from a to b between which a line lies inside the box; null if none. */
function clipLine(ax, ay, bx, by, [left, top, right, bottom]) {
  let [enter, leave] = [0, 1];
  for (const [start, run, low, high] of [[ax, bx - ax, left, right], [ay, by - ay, top, bottom]]) {
    if (run !== 0) {
      const [one, other] = [(low - start) / run, (high - start) / run];
      enter = Math.max(enter, Math.min(one, other));
      leave = Math.min(leave, Math.max(one, other));
    } else if (start < low || start > high) {
      return null;
    }
  }
  return enter <= leave ? [enter, leave] : null;
}

function diamond(x, y, radius) {
  return [x, y - radius, x + radius, y, x, y + radius, x - radius, y];
}

function rectangle(left, top, right, bottom) {
  return [left, top, right, top, right, bottom, left, bottom, left, top];
}

/** A sample of a pen and its meaning, for a legend. */
function legendEntry(ink, ...children) {
  const {colour, width, dash} = shared.pens[ink];
  const sample = make("i", width ? "sample" : "sample marker");
  const stripes = `${colour} 0 ${dash[0]}px, transparent 0 ${dash[0] + dash[1]}px`;
  sample.style.background = dash.length ? `repeating-linear-gradient(90deg, ${stripes})` : colour;
  sample.style.height = width ? `${Math.max(width, 1.5)}px` : "";
  return make("span", "", sample, ...children);
}

/**
 * Turns mouse, pen and touch on a node into calls of pan(dx, dy), zoom(factor, x, y),
 * point(x, y) and pick(x, y), in pixels from its corner.
 */
function followPointers(node, target) {
  const held = new Map();
  let travelled = 0;
  const place = event => {
    const box = node.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  node.addEventListener("pointerdown", event => {
    if (event.button === 0) {
      travelled = held.size ? Infinity : 0;
      held.set(event.pointerId, place(event));
      node.setPointerCapture(event.pointerId);
    }
  });
  node.addEventListener("pointermove", event => {
    const [x, y] = place(event);
    const last = held.get(event.pointerId);
    if (!last) {
      return target.point(x, y);
    }
    travelled += Math.hypot(x - last[0], y - last[1]);
    held.set(event.pointerId, [x, y]);
    const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      const apart = (a, b) => Math.max(1, Math.hypot(a - other[0], b - other[1]));
      target.pan((x - last[0]) / 2, (y - last[1]) / 2);
      target.zoom(apart(x, y) / apart(...last), (x + other[0]) / 2, (y + other[1]) / 2);
    } else if (travelled > 4) {
      target.pan(x - last[0], y - last[1]);
    }
  });
  node.addEventListener("pointerup", event => {
    if (held.delete(event.pointerId) && travelled <= 4) {
      target.pick(...place(event));
    }
  });
  node.addEventListener("pointercancel", event => held.delete(event.pointerId));
  node.addEventListener("pointerleave", event => {
    if (event.pointerType === "mouse") {
      target.leave();
    }
  });
  node.addEventListener("wheel", event => {
    const pixels = event.deltaMode === 0 ? 1 : 30;
    const [dx, dy] = [event.deltaX * pixels, event.deltaY * pixels];
    if (event.shiftKey || Math.abs(dx) > Math.abs(dy)) {
      target.pan(-(dx || dy), 0);
    } else if (event.ctrlKey || event.metaKey || target.takesWheel(event)) {
      // A pinch on a touchpad arrives as small turns of the wheel with Ctrl.
      const turn = clamp(dy * (event.ctrlKey ? 5 : 1), -150, 150);
      target.zoom(2 ** (-turn / 240), ...place(event));
    } else {
      return;
    }
    event.preventDefault();
  }, {passive: false});
}
