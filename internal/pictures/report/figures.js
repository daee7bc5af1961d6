// What the collection's figures share. They are styled by attributes alone, so that they look the
// same when saved.

const INK = "#1f2933";
const MUTED = "#5f6b7a";
const FAINT = "#d9dee4";
const NO_GROUP = "#9ba4b0";
// Okabe and Ito's colours, which colour-blind readers can tell apart, without their yellow, and two more.
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#5d3a9b", "#7a5230", "#222222"];
const VIRIDIS = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [220, 227, 25]];

const tidy = (x) => Number(x.toFixed(2));
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const hex = (channels) => `#${channels.map((c) => Math.round(c).toString(16).padStart(2, "0")).join("")}`;
const extent = (numbers) => numbers.reduce(([lo, hi], x) => [Math.min(lo, x), Math.max(hi, x)], [Infinity, -Infinity]);

// ramp colours a share from 0 to 1.
function ramp(share) {
  const at = share * (VIRIDIS.length - 1);
  const i = Math.min(Math.floor(at), VIRIDIS.length - 2);
  return hex(VIRIDIS[i].map((c, k) => c + (at - i) * (VIRIDIS[i + 1][k] - c)));
}

// distinct colours the i-th of n groups. Past the palette, the golden angle keeps successive hues apart.
function distinct(i, n) {
  if (n <= PALETTE.length) return PALETTE[i];
  const [hue, light] = [3.6 + i * 2.39996, [118, 92, 145][i % 3]];
  const swing = [90, 48, 90]; // green is the brightest to the eye, and would glare
  return hex(swing.map((by, k) => light + by * Math.cos(hue - (2 * Math.PI * k) / 3)));
}

function figure(width, height, description, ...children) {
  return svg("svg", {
    viewBox: `0 0 ${width} ${height}`, width, height, role: "group", "aria-label": description,
    "font-family": "Helvetica, Arial, sans-serif", "font-size": 13, fill: INK,
  }, svg("rect", { width, height, fill: "#fff" }), ...children);
}

// words replaces the characters that XML forbids, which would spoil a saved figure.
function words(text, most = Infinity) {
  const letters = [...text.replace(/[\p{Cc}\ufffe\uffff]/gu, "\ufffd")];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : letters.join("");
}

function label(x, y, text, attributes = {}) {
  return svg("text", { x: tidy(x), y: tidy(y), ...attributes }, words(text));
}

// A scale places the numbers from lo to hi between two coordinates.
function scale(lo, hi, from, to) {
  const slope = (to - from) / (hi - lo);
  return { lo, hi, from, to, place: (x) => tidy(from + (x - lo) * slope), read: (at) => lo + (at - from) / slope };
}

function ticks({ lo, hi }) {
  const power = 10 ** Math.floor(Math.log10((hi - lo) / 8));
  const step = power * [1, 2, 5, 10].find((k) => (hi - lo) / (k * power) <= 8);
  const first = Math.ceil(lo / step);
  return Array.from({ length: Math.floor(hi / step) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(10)));
}

function drawAxes(x, y, xTitle, yTitle) {
  const signed = (tick) => String(tick).replace("-", "−");
  const marks = [...ticks(x).map((t) => `M${x.place(t)} ${y.from}v5`), ...ticks(y).map((t) => `M${x.from} ${y.place(t)}h-5`)];
  return svg("g", { "text-anchor": "middle" },
    svg("path", { d: `M${x.from} ${y.to}V${y.from}H${x.to}${marks.join("")}`, fill: "none", stroke: INK }),
    ...ticks(x).map((t) => label(x.place(t), y.from + 20, signed(t))),
    ...ticks(y).map((t) => label(x.from - 9, y.place(t) + 4.5, signed(t), { "text-anchor": "end" })),
    label((x.from + x.to) / 2, y.from + 43, xTitle, { "font-size": 15 }),
    label(0, 0, yTitle, { "font-size": 15, transform: `translate(20 ${(y.from + y.to) / 2}) rotate(-90)` }));
}

// drawKeys lays out a legend of {value, colour, faded} from top, and returns it with its height.
function drawKeys(keys, left, right, top) {
  const longest = Math.max(...keys.map(({ value }) => Math.min(24, value.length)));
  const across = Math.max(1, Math.floor((right - left) / (30 + 7 * longest)));
  const pitch = Math.min((right - left) / across, 44 + 7 * longest);
  const legend = svg("g", {}, ...keys.map(({ value, colour, faded }, i) =>
    svg("g", {
      class: "key", "data-key": i, opacity: faded ? 0.35 : 1,
      transform: `translate(${tidy(left + (i % across) * pitch)} ${top + 19 * Math.floor(i / across)})`,
    }, svg("rect", { width: tidy(pitch), height: 19, fill: "#fff" }),
    svg("circle", { cx: 6, cy: 9.5, r: 5.5, fill: colour }), label(17, 14, words(value, 24)))));
  return [legend, 19 * Math.ceil(keys.length / across)];
}

// glyphSize is the width and height of a shape whose longer side is side.
function glyphSize({ box: [, , width, height] }, side) {
  return [width, height].map((length) => (side * length) / Math.max(width, height));
}

let tints = 0; // numbers the filters, whose ids the whole page shares

// drawGlyph draws a shape in one colour about a place. A hairline keeps thin branches visible.
function drawGlyph(shape, [x, y], side, colour) {
  if (!shape) return svg("circle", { cx: x, cy: y, r: 4, fill: colour });
  const [width, height] = glyphSize(shape, side);
  const [left, top] = [tidy(x - width / 2), tidy(y - height / 2)];
  if (shape.path) {
    const units = shape.halfPixel.map((half) => (half * width) / shape.box[2]);
    return svg("path", {
      d: shape.path, transform: `translate(${left} ${top}) scale(${units})`, fill: colour, "fill-rule": "evenodd",
      stroke: colour, "stroke-width": 0.4 / Math.max(...units), "stroke-linejoin": "round",
    });
  }
  const id = `tint-${tints++}`;
  return svg("g", {},
    svg("filter", { id }, svg("feFlood", { "flood-color": colour }), svg("feComposite", { in2: "SourceAlpha", operator: "in" })),
    svg("image", { href: shape.image, x: left, y: top, width, height, preserveAspectRatio: "none", filter: `url(#${id})` }));
}

function save(picture, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(picture)], { type: "image/svg+xml" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
