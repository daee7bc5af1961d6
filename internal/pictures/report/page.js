// Fills in the page from its content. Users' text only ever becomes text nodes.

const BATCH = 48; // cards drawn at a time

const byId = (id) => document.getElementById(id);
const content = JSON.parse(byId("content").textContent);
const commas = (n) => n.toLocaleString("en");

function html(tag, classes, ...children) {
  const node = document.createElement(tag);
  node.className = classes;
  node.append(...children.filter(Boolean));
  return node;
}

// The top of the page

function showCounts() {
  document.title = `xrph report: ${content.name}`;
  byId("name").textContent = content.name;
  byId("graph").textContent = `xrph ${content.version}\n${content.graph}`;
  for (const [name, n] of Object.entries(content.counts)) {
    byId("counts").append(html("div", n ? `count ${name}` : "count", html("b", "", commas(n)), name));
  }
}

function drawNote(note) {
  const status = note.status === "ok" ? "warning" : note.status;
  const others = note.count > 1 ? ` and ${commas(note.count - 1)} more` : "";
  const button = html("button", "", { failed: "List all failed", empty: "List all empty", warning: "List all warned" }[status]);
  button.addEventListener("click", () => listAll(status));
  return html("li", status,
    html("span", "badge", `${commas(note.count)} ${status === "warning" ? "warned" : status}`),
    html("p", "", html("b", "", note.specimen), `${others}: ${note.message}`),
    button);
}

function showNotes() {
  byId("notes").append(...content.notes.map(drawNote));
  if (!content.notes.length) byId("notes").append(html("li", "quiet", "None."));
  byId("caveats").append(...content.caveats.map((caveat) => html("li", "", caveat)));
}

function showLegend() {
  for (const cls of ["Ord", "Rel", "Ess+", "Ess-"]) {
    const key = html("span", "", `━ ${className(cls)}`);
    key.style.color = content.colours[cls];
    byId("legend").append(key);
  }
}

// A card

const titleOf = (card) => (card.object ? `${card.id}, object ${card.object}` : card.id);
const statusOf = (card) => (card.status === "ok" && card.message ? "warning" : card.status);
const metaOf = (card) => Object.entries(card.meta ?? {}).map(([column, value]) => `${column}=${value}`);

function drawPictures({ shape, barcode, remark }) {
  const bars = (barcode?.bars ?? []).map((bar) => unpackBar(bar, content.colours));
  const picture = shape ? drawShape(shape, bars) : html("p", "no-shape", remark);
  const chart = barcode && drawBarcode(barcode, bars);
  const readout = html("p", "readout", barcode?.caption);
  if (chart) {
    onPointing(chart, (index) => {
      const bar = bars[index];
      readout.textContent = bar ? `${bar.kind}: born at ${bar.birth}, dies at ${bar.death}.` : barcode.caption;
      if (shape) markShape(picture, shape, bar);
    });
  }
  return html("div", "", html("div", "pictures", picture, chart), readout, shape && remark && html("p", "quiet", remark));
}

function drawCard(card) {
  const drawn = card.shape || card.remark;
  return html("article", `card ${statusOf(card)}`,
    html("header", "", html("h3", "", titleOf(card)), statusOf(card) !== "ok" && html("span", "badge", statusOf(card))),
    html("p", "meta", ...metaOf(card).map((pair) => html("span", "", pair))),
    card.facts && html("p", "quiet", card.facts),
    card.message && html("p", "message", card.message),
    drawn && drawPictures(card),
    !drawn && card.status === "ok" && html("p", "quiet", "No pictures: this page has room for only some."));
}

// The gallery

const entries = content.cards.map((card) => ({
  card,
  text: [titleOf(card), card.status, statusOf(card), ...metaOf(card), card.message, !card.shape && card.remark]
    .filter(Boolean).join("\n").toLowerCase(),
}));

let matches = [];

function showMore() {
  const gallery = byId("gallery");
  const from = gallery.childElementCount;
  gallery.append(...matches.slice(from, from + BATCH).map(({ card }) => drawCard(card)));
  const shown = gallery.childElementCount;
  const noun = matches.length < entries.length ? "matches" : "specimens";
  byId("showing").textContent = shown ? `Showing ${commas(shown)} of ${commas(matches.length)} ${noun}` : "Nothing matches";
  byId("more").hidden = shown === matches.length;
}

// search keeps the cards that have the chosen status and hold every word typed.
function search() {
  const words = byId("search").value.toLowerCase().split(/\s+/);
  const status = byId("status").value;
  matches = entries.filter(({ card, text }) =>
    ["", card.status, statusOf(card)].includes(status) && words.every((word) => text.includes(word)));
  byId("gallery").replaceChildren();
  showMore();
}

function listAll(status) {
  byId("search").value = "";
  byId("status").value = status;
  search();
  document.querySelector("main").scrollIntoView();
}

showCounts();
showNotes();
showLegend();
search();
byId("search").addEventListener("input", search);
byId("status").addEventListener("change", search);
byId("more").addEventListener("click", showMore);
