// Runs the section that the page opens with: the map, the chosen specimen, and the groups.

const MOST_PROFILES = 6; // unless groups are picked
const MOST_LEVELS = 12; // a numeric column of more values gets a ramp for its legend

const cell = ({ meta }, name) => (Object.hasOwn(meta ?? {}, name) ? meta[name] : undefined);

// colouringOf gives a column's groups their colours, and says how each point looks. If any groups
// are picked, the others fade.
function colouringOf({ name, numeric, groups }, points, picked) {
  const valueOf = (point) => (name ? cell(point.card, name) : groups[0].value);
  const measured = numeric && (!groups.length || groups.length > MOST_LEVELS);
  const range = measured ? extent(points.map((point) => Number(valueOf(point))).filter(Number.isFinite)) : null;
  const shade = (value) => (Number.isFinite(Number(value)) ? ramp((value - range[0]) / (range[1] - range[0] || 1)) : NO_GROUP);
  const faded = (value) => picked.size > 0 && !picked.has(value);
  const coloured = groups.map((group, i) =>
    ({ ...group, colour: range ? shade(group.value) : distinct(i, groups.length), faded: faded(group.value) }));
  const missing = points.some((point) => valueOf(point) === undefined);
  const colours = new Map(coloured.map(({ value, colour }) => [value, colour]));
  const look = (point) => {
    const value = valueOf(point);
    return { value, colour: range ? shade(value) : colours.get(value) ?? NO_GROUP, faded: faded(value) };
  };
  const keys = missing ? [...coloured, { value: "(empty)", colour: NO_GROUP, faded: picked.size > 0 }] : coloured;
  return { name, range, groups: coloured, keys, look };
}

function agreementOf({ name, groups }) {
  if (!name) return "";
  if (!groups.length) return `${name} is a measurement, and forms no groups.`;
  const total = (part) => groups.reduce((sum, group) => sum + part(group), 0);
  const [size, alike] = [total((group) => group.size), total((group) => group.alike)];
  return `The nearest neighbour has the same ${name} for ${commas(alike)} of ${commas(size)} specimens (${percent(alike / size)}). ` +
    `Chance gives ${percent(total((group) => group.size * group.chance) / size)}.`;
}

function drawNeighbour(point, distance, { colour, value }, name) {
  const button = html("button", "neighbour",
    svg("svg", { viewBox: "0 0 64 64", "aria-hidden": true }, drawGlyph(point.shape, [32, 32], 60, colour)),
    html("b", "", point.title), name && html("span", "", value), html("span", "quiet", distance.toPrecision(3)));
  button.dataset.point = point.index;
  return button;
}

class Collection {
  picked = new Set();

  constructor(collection, cards) {
    Object.assign(this, collection);
    this.points = collection.points.map((point, index) => {
      const card = cards[point.card];
      return { ...point, index, card, shape: card.shape, title: titleOf(card) };
    });
    this.scales = mapScales(this.points);
    byId("column").append(...this.columns.map(({ name }, i) => new Option(name || "nothing", i)));
    byId("collection").hidden = false;
    this.listen();
    this.recolour();
  }

  listen() {
    byId("column").addEventListener("change", () => {
      this.picked.clear();
      this.recolour();
    });
    byId("whole").addEventListener("click", () => this.zoom(null));
    onMapPointer(byId("map"), {
      point: (at) => (byId("map").title = pointAt(this.layout, at)?.title ?? ""),
      click: (at) => this.choose(pointAt(this.layout, at)),
      box: (corners) => this.zoom(corners.map(([x, y]) => ({ x: this.scales.x.read(x), y: this.scales.y.read(y) }))),
    });
    byId("collection").addEventListener("click", ({ target }) => this.press(target));
    byId("groups").addEventListener("keydown", ({ key, target }) => key === "Enter" && this.press(target));
  }

  press(target) {
    const [point, key, figure] = ["[data-point]", "#map [data-key]", "[data-save]"].map((kind) => target.closest(kind)?.dataset);
    if (key) this.pick(this.colouring.groups[key.key]);
    if (figure) save(byId(figure.save).firstChild, `${content.name}-${figure.save}.svg`);
    if (point) {
      this.choose(this.points[point.point]);
      byId("chosen").scrollIntoView({ block: "nearest" });
    }
  }

  pick(group) {
    if (group && !this.picked.delete(group.value)) this.picked.add(group.value);
    this.recolour();
  }

  zoom(corners) {
    this.scales = mapScales(corners ?? this.points);
    byId("whole").hidden = !corners;
    this.layout = layOut(this.points, this.scales, this.colouring.look);
    this.showMap();
  }

  choose(point) {
    this.chosen = point;
    this.showMap();
    this.showChosen();
  }

  recolour() {
    this.colouring = colouringOf(this.columns[byId("column").value], this.points, this.picked);
    this.layout = layOut(this.points, this.scales, this.colouring.look);
    this.choose(this.chosen);
    this.showGroups();
  }

  showMap() {
    byId("map").replaceChildren(drawMap(this.layout, this.variance, this.colouring, this.chosen));
  }

  showChosen() {
    const { chosen, points, colouring: { look, name } } = this;
    byId("hint").hidden = Boolean(chosen);
    byId("chosen").replaceChildren();
    if (!chosen) return;
    byId("chosen").append(drawCard(chosen.card), html("h3", "", "Nearest by signature, with their distances"),
      html("div", "neighbours", ...chosen.nearest.map((i, k) => drawNeighbour(points[i], chosen.distances[k], look(points[i]), name))));
  }

  showGroups() {
    const groups = this.colouring.groups.filter((group) => !group.faded);
    const all = groups.filter((group) => group.sholl);
    const cut = !this.picked.size && all.length > MOST_PROFILES;
    const profiled = cut ? all.sort((a, b) => b.size - a.size).slice(0, MOST_PROFILES) : all;
    const show = (id, picture) => {
      byId(id).replaceChildren(picture || "");
      byId(id).parentElement.hidden = !picture;
    };
    byId("agreement").textContent = agreementOf(this.colouring);
    byId("no-sholl").textContent = this.noSholl ?? "";
    byId("some-sholl").textContent = cut ? `The ${MOST_PROFILES} largest groups. Pick others in the map's legend.` : "";
    show("groups", groups.length && drawGroups(this.colouring.name, groups, this.points));
    show("sholl", profiled.length && drawSholl(profiled, this.unit));
  }
}

if (content.collection) new Collection(content.collection, content.cards);
else byId("no-map").hidden = false;
