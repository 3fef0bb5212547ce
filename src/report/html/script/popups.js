// What a click on a center, an uncovered point or the witness tells.

// A click may miss a mark by this many pixels. A finger is less exact than a mouse.
const CLICK_REACH = matchMedia("(pointer: coarse)").matches ? 24 : 12;

// Strings among the children become text, and are never read as HTML.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function popupContent(title, rows) {
  const list = element("dl", {});
  for (const [key, value] of rows) list.append(element("dt", {}, key), element("dd", {}, value));
  return element("div", { className: "popup" }, element("h2", {}, title), list);
}

function coordinateRows(plan, [x, y]) {
  return plan.isOnEarth ? [["Longitude", x], ["Latitude", y]] : [["x", x], ["y", y]];
}

// The filled cells of a feature's own record, but for its name.
function recordRows(columns, { cells, name }) {
  const rows = columns.map((column, index) => [column, cells[index]]);
  return rows.filter(([, cell]) => cell !== null && cell !== name);
}

function centerPopup(plan, center) {
  const title = center.name || `${center.isFixed ? "Fixed center" : "Center"} ${plan.centers.indexOf(center) + 1}`;
  const others = recordRows(plan.columns, center);
  return popupContent(title, [...coordinateRows(plan, center.coordinates), ["Range", center.range], ...others]);
}

function markPopup(plan, { center, record }) {
  if (center) return centerPopup(plan, center);
  if (!record) return popupContent("Witness: the hardest point to reach", coordinateRows(plan, plan.witness.coordinates));
  const rows = [...coordinateRows(plan, record.coordinates), ...recordRows(plan.pointColumns, record)];
  return popupContent(record.name ? `${record.name} (not covered)` : "Not covered", rows);
}

// The center, uncovered point or witness that is nearest to a place on the map, if one is in reach. A center wins a tie.
function markNear(map, view, layers, { lng, lat }) {
  const frame = widened([lng, lat, lng, lat], CLICK_REACH / 2 ** map.getZoom());
  let nearest = null;
  for (const layer of layers.filter((own) => own.centers || own.records?.length || own.witness)) {
    layer.points.forEach(([x, y], index) => {
      forEachCopy(view, [x, y, x, y], frame, (shift) => {
        const distance = Math.hypot(x + shift - lng, y - lat);
        if (nearest && nearest.distance <= distance) return;
        nearest = { distance, at: [x + shift, y], center: layer.centers?.[index], record: layer.records?.[index] };
      });
    });
  }
  return nearest;
}

// `shownLayers` gives the layers that are switched on.
function addPopups(map, plan, view, shownLayers) {
  map.on("mousemove", ({ latlng }) => {
    map.getContainer().style.cursor = markNear(map, view, shownLayers(), latlng) ? "pointer" : "";
  });
  map.on("click", ({ latlng }) => {
    const mark = markNear(map, view, shownLayers(), latlng);
    if (!mark) return;
    const content = markPopup(plan, mark);
    const size = map.getSize();
    const limits = { minWidth: 220, maxWidth: Math.min(340, size.x - 70), maxHeight: size.y / 2 };
    map.openPopup(content, toLatLng(mark.at), limits);
  });
}

