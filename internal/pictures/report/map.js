// Draws the map: the collection on the first two principal components of its signatures.

const MAP = { width: 900, left: 68, right: 884, top: 14, bottom: 574, margin: 56 };
const FEW = 150; // so few points may each have a silhouette beside them

// mapScales fits these points in. Both axes have one scale, so that distances look true.
function mapScales(points) {
  const [[x0, x1], [y0, y1]] = [extent(points.map((p) => p.x)), extent(points.map((p) => p.y))];
  const [width, height] = [MAP.right - MAP.left, MAP.bottom - MAP.top];
  const unit = Math.max((x1 - x0) / (width - 2 * MAP.margin), (y1 - y0) / (height - 2 * MAP.margin), 1e-6);
  const about = (middle, length, from, to) => scale(middle - (unit * length) / 2, middle + (unit * length) / 2, from, to);
  return { x: about((x0 + x1) / 2, width, MAP.left, MAP.right), y: about((y0 + y1) / 2, height, MAP.bottom, MAP.top) };
}

const fits = ([x, y], [width, height]) =>
  x - width / 2 > MAP.left && x + width / 2 < MAP.right && y - height / 2 > MAP.top && y + height / 2 < MAP.bottom;

// around lists places in widening circles about a point.
function around([x, y], side) {
  return [0.7, 1, 1.3, 1.7, 2.1, 2.6, 3.2].flatMap((reach) => Array.from({ length: 24 }, (_, k) =>
    [x + side * reach * Math.cos((k * Math.PI) / 12), y + side * reach * Math.sin((k * Math.PI) / 12)]));
}

// makeRoom gives silhouettes to as many marks as it can, with no overlap. Among few, a silhouette
// steps aside from the dots. Among many it stands on its own point, and the outermost go first.
function makeRoom(marks, side) {
  const few = marks.length <= FEW;
  const taken = few ? marks.map((mark) => ({ at: mark.at, size: [4, 4], mark })) : [];
  const gap = few ? 4 : 7;
  const free = (at, size, mark) => fits(at, size) && !taken.some((other) => other.mark !== mark &&
    [0, 1].every((k) => Math.abs(at[k] - other.at[k]) < (size[k] + other.size[k]) / 2 + gap));
  const remoteness = ({ point }) => Math.hypot(point.x, point.y);
  for (const mark of [...marks].sort((a, b) => remoteness(b) - remoteness(a))) {
    if (!mark.point.shape) continue;
    const size = glyphSize(mark.point.shape, side);
    mark.glyphAt = [mark.at, ...(few ? around(mark.at, side) : [])].find((at) => free(at, size, mark));
    if (mark.glyphAt) taken.push({ at: mark.glyphAt, size });
  }
}

// layOut places the points that are in view. Silhouettes go to those that are not faded.
function layOut(points, scales, look) {
  const marks = points
    .map((point) => ({ point, at: [scales.x.place(point.x), scales.y.place(point.y)], ...look(point) }))
    .filter(({ at }) => fits(at, [0, 0]));
  const lit = marks.filter((mark) => !mark.faded);
  const side = lit.length <= 60 ? 44 : 30;
  makeRoom(lit, side);
  return { scales, marks, lit, side };
}

function drawDots(marks, r, attributes, colourOf) {
  return svg("g", attributes, ...marks.map((mark) => svg("circle", { cx: mark.at[0], cy: mark.at[1], r, fill: colourOf(mark) })));
}

// drawLeader joins a point to the edge of its silhouette.
function drawLeader({ at, glyphAt, colour }, side) {
  const part = Math.max(0, 1 - (0.42 * side) / Math.hypot(glyphAt[0] - at[0], glyphAt[1] - at[1]));
  const [x2, y2] = at.map((from, k) => tidy(from + part * (glyphAt[k] - from)));
  return svg("line", { x1: at[0], y1: at[1], x2, y2, stroke: colour, "stroke-width": 0.6, opacity: 0.7 });
}

function drawMarks({ marks, lit, side }) {
  const few = lit.length <= FEW;
  const shown = lit.filter((mark) => mark.glyphAt);
  const dotted = lit.filter((mark) => mark.glyphAt !== mark.at);
  return svg("g", {},
    drawDots(marks.filter((mark) => mark.faded), 2, { class: "faded" }, () => FAINT),
    ...shown.filter((mark) => mark.glyphAt !== mark.at).map((mark) => drawLeader(mark, side)),
    drawDots(dotted, few ? 3 : lit.length > 3000 ? 1.5 : 2.2, { class: "dots", opacity: few ? 1 : 0.4 }, (mark) => mark.colour),
    svg("g", { class: "glyphs" }, ...shown.map((mark) => drawGlyph(mark.point.shape, mark.glyphAt, side, mark.colour))));
}

// drawChoice rings the chosen point, and joins it to its nearest neighbours.
function drawChoice({ scales, marks }, chosen) {
  const inView = new Map(marks.map((mark) => [mark.point.index, mark]));
  if (!inView.has(chosen?.index)) return "";
  const [x, y] = [scales.x.place(chosen.x), scales.y.place(chosen.y)];
  const others = chosen.nearest.filter((i) => inView.has(i)).map((i) => inView.get(i).at);
  return svg("g", { class: "choice", fill: "none", stroke: INK },
    ...others.map(([x2, y2]) => svg("line", { x1: x, y1: y, x2, y2, "stroke-width": 0.8, "stroke-dasharray": "3 3" })),
    svg("circle", { cx: x, cy: y, r: 7, "stroke-width": 2 }));
}

function drawRamp([lo, hi], top) {
  const steps = Array.from({ length: 60 }, (_, i) =>
    svg("rect", { x: MAP.left + 4 * i, y: top + 2, width: 4.5, height: 12, fill: ramp(i / 59) }));
  const ends = [label(MAP.left, top + 30, String(lo)), label(MAP.left + 240, top + 30, String(hi), { "text-anchor": "end" })];
  return [svg("g", { class: "ramp" }, ...steps, ...ends), 34];
}

function drawMap(layout, variance, colouring, chosen) {
  const top = MAP.bottom + 70;
  const [legend, height] = colouring.range ? drawRamp(colouring.range, top) : drawKeys(colouring.keys, MAP.left, MAP.right, top);
  const [xTitle, yTitle] = variance.map((share, k) => `PC ${k + 1} (${percent(share)} of the variance)`);
  return figure(MAP.width, top + height + 10, "The map of the collection",
    drawAxes(layout.scales.x, layout.scales.y, xTitle, yTitle), drawMarks(layout), drawChoice(layout, chosen),
    label(MAP.left, top - 7, words(colouring.name, 36), { "font-weight": "bold" }), legend);
}

// pointAt returns the point whose dot or silhouette is at a place, if any.
function pointAt({ marks, side }, [x, y]) {
  const gap = (at, reach) => (at ? Math.hypot(at[0] - x, at[1] - y) / reach : Infinity);
  let best = { gap: 1 };
  for (const { point, at, glyphAt } of marks) {
    const own = Math.min(gap(at, 8), gap(glyphAt, 0.6 * side));
    if (own < best.gap) best = { gap: own, point };
  }
  return best.point;
}

// onMapPointer tells of pointing, of clicks and of the corners of a dragged box, in the map's units.
function onMapPointer(holder, { point, click, box }) {
  const where = (event) => {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(holder.firstChild.getScreenCTM().inverse());
    return [x, y];
  };
  const band = svg("path", { fill: INK, "fill-opacity": 0.06, stroke: MUTED });
  const dragged = (to) => Math.hypot(to[0] - from[0], to[1] - from[1]) > 8;
  let from = null;
  const drop = () => {
    from = null;
    band.remove();
  };
  holder.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !fits(where(event), [0, 0])) return;
    from = where(event);
    holder.setPointerCapture(event.pointerId);
  });
  holder.addEventListener("pointermove", (event) => {
    const to = where(event);
    if (!from || !dragged(to)) return point(to);
    band.setAttribute("d", `M${from}H${to[0]}V${to[1]}H${from[0]}z`);
    holder.firstChild.append(band);
  });
  holder.addEventListener("pointerup", (event) => {
    const to = where(event);
    if (from) dragged(to) ? box([from, to]) : click(to);
    drop();
  });
  holder.addEventListener("pointercancel", drop);
}
