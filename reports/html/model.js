// Unpacks what the report embeds about a road. Nothing is computed here but where things are.

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** Puts the arguments in place of each {} or {0} of a translated pattern. */
function phrase(pattern, ...values) {
  let next = 0;
  return pattern.replace(/\{(\d?)\}/g, (_, index) => values[index === "" ? next++ : index]);
}

/** The first index whose item fails `holds`, of items that pass first and fail after. */
function partitionPoint(count, holds) {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >> 1;
    if (holds(middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/** Columns from rows of whole steps, each counted from the row before. */
function unpack(steps, quanta) {
  return quanta.map((quantum, column) => {
    let sum = 0;
    return Float64Array.from({length: steps.length / quanta.length},
        (_, row) => (sum += steps[row * quanta.length + column]) * quantum);
  });
}

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find(factor => factor * power >= least * (1 - 1e-6));
}

function numberText(value, decimals) {
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) > 0 ? "−" + digits : digits;
}

/** Stations as drawn, against distance along the road. */
class Stations {
  constructor({unit_m, digits, parts}, length) {
    this.unit = unit_m;
    this.digits = digits;
    this.parts = parts.map(([from, ahead, sense], i) =>
      ({from, to: Math.min(parts[i + 1]?.[0] ?? length, length), ahead, sense}));
  }

  format(station, decimals) {
    const tail = this.digits + (decimals ? decimals + 1 : 0);
    const text = Math.abs(station / this.unit).toFixed(decimals).padStart(tail + 1, "0");
    const sign = station < 0 && Number(text) > 0 ? "-" : "";
    return `${sign}${text.slice(0, -tail)}+${text.slice(-tail)}`;
  }

  /** At an equation, the station ahead unless `back`. */
  text(distance, back = false) {
    const reach = distance + (back ? -1e-6 : 1e-6);
    const part = this.parts.findLast(each => each.from <= reach) ?? this.parts[0];
    return this.format(part.ahead + part.sense * (distance - part.from), 2);
  }

  /** Round stations between two distances, at least `spacing` metres apart. */
  ticks(from, to, spacing) {
    const step = roundStep(Math.max(1, spacing / this.unit)) * this.unit;
    const ticks = [];
    for (const part of this.parts) {
      const offset = part.sense * part.ahead - part.from;
      const first = Math.ceil((Math.max(from, part.from) + offset) / step - 1e-6);
      const count = Math.floor((Math.min(to, part.to) + offset) / step + 1e-6) - first;
      for (let i = 0; i <= count; ++i) {
        const station = (first + i) * step;
        ticks.push({at: station - offset, text: this.format(part.sense * station, 0)});
      }
    }
    return ticks;
  }

  /** Every distance that bears a typed station, such as "1+250.5" or "1250,5". */
  find(typed) {
    const text = typed.replace(/\s/g, "").replace(",", ".").replace("−", "-");
    const match = /^(-?)(?:(\d+)\+)?(\d+\.?\d*)$/.exec(text);
    if (!match) {
      return [];
    }
    const size = Number(match[2] ?? 0) * 10 ** this.digits + Number(match[3]);
    const station = (match[1] ? -size : size) * this.unit;
    const slack = 0.005 * this.unit;  // of a station that was read off the report
    return this.parts.flatMap(part => {
      const at = part.from + part.sense * (station - part.ahead);
      const within = at > part.from - slack && at < part.to + slack;
      return within ? [clamp(at, part.from, part.to)] : [];
    });
  }
}

function unpackSeries({name, ink, quantum, runs}) {
  return {name, ink, runs: runs.map(run => {
    const [at, values] = unpack(run, [0.01, quantum]);
    return {at, values};
  })};
}

/** The value of a run at a distance within it. At a step, the value after it. */
function valueOn({at, values}, distance) {
  const next = partitionPoint(at.length, i => at[i] <= distance);
  if (next === 0 || next === at.length) {
    return values[Math.max(0, next - 1)];
  }
  const share = (distance - at[next - 1]) / (at[next] - at[next - 1]);
  return values[next - 1] + share * (values[next] - values[next - 1]);
}

class Road {
  constructor(data, verdicts) {
    this.data = data;
    this.length = data.length_m;
    this.stations = new Stations(data.stations, this.length);
    this.elements = data.elements.map(([from, ink, text, label, side, points], index) => {
      const [along, east, north] = unpack(points, [0.001, 0.001, 0.001]);
      const to = data.elements[index + 1]?.[0] ?? this.length;
      return {index, from, to, ink, text, label, side, east, north,
        at: along.map(each => from + each)};
    });
    const series = data.series.map(unpackSeries);
    this.strips = data.strips.map(strip => ({...strip, series: strip.series.map(i => series[i])}));
    this.rules = data.rules.map(([id, title, clause]) => ({id, title, clause}));
    this.findings = data.findings.map((row, index) => {
      const [from, to, element, stations] = data.places[row[3]];
      return {index, rule: this.rules[row[0]], verdict: verdicts[row[1]],
        direction: ["both", "forward", "reverse"][row[2]], from, to, stations,
        element: this.elements[element], unverified: row[4] === 1,
        everywhere: element < 0 && to - from > this.length - 0.01};
    });
  }

  /** The message and the formula of a finding. Each 0 in their patterns stands for a number. */
  wordsOf(finding) {
    const [message, formula, packed] = this.data.findings[finding.index].slice(5);
    const numbers = packed.split(" ");
    return [message, formula].map(i => this.data.patterns[i].replace(/0/g, () => numbers.shift()));
  }

  elementAt(distance) {
    const next = partitionPoint(this.elements.length, i => this.elements[i].from <= distance);
    return this.elements[Math.max(0, next - 1)];
  }

  /** The point of the drawn line at a distance, and the unit vector along it. */
  poseAt(distance) {
    const {at, east, north} = this.elementAt(distance);
    const i = clamp(partitionPoint(at.length, k => at[k] <= distance), 1, at.length - 1);
    const share = (distance - at[i - 1]) / (at[i] - at[i - 1] || 1);
    const [x, y] = [east[i] - east[i - 1], north[i] - north[i - 1]];
    const size = Math.hypot(x, y);
    return {east: east[i - 1] + share * x, north: north[i - 1] + share * y,
      along: size ? [x / size, y / size] : [1, 0]};
  }
}
