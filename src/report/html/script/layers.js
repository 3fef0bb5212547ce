// The layers of the plan, painted on canvas tiles. Panning then only moves tiles, however many disks there are.

// The hues are those of `report/palette.rs`.
const BLUE = "#0072b2";
const GREEN = "#009e73";
const ORANGE = "#e69f00";
const PURPLE = "#cc79a7";
const VERMILION = "#d55e00";
const DARK = "#555555";

// In pixels: the side of a tile, how far a curve may stray, and how far a mark or a pen reaches past a shape's box.
const TILE = 512;
const TOLERANCE = 0.3;
const OVERHANG = 10;

// Marks and pens shrink once the things of a layer are fewer than this many pixels apart, but not below a least weight.
const ROOMY_SPACING = 30;
const LEAST_WEIGHT = 0.3;

// Disks are not tinted if about this many overlap at a point. The tint would hide the map, and be slow to paint.
const MAX_DEPTH = 20;

// A style may have a `fill` with its `opacity`, a `stroke` with its `width`, and a `mark` for points.
const STYLES = {
  graticule: { stroke: "#d0d0d0", width: 1 },
  region: { fill: "#000", opacity: 0.07, stroke: "#000", width: 1.4, mark: dot("#000", 2.5) },
  uncovered: { fill: VERMILION, opacity: 0.45, stroke: VERMILION, width: 3, mark: dot(VERMILION, 4) },
  sites: { fill: PURPLE, opacity: 0.15, stroke: PURPLE, width: 2, mark: square(PURPLE, 3) },
  fixedDisks: { fill: DARK, opacity: 0.08, stroke: DARK, width: 1.2, thins: true },
  disks: { fill: BLUE, opacity: 0.08, stroke: BLUE, width: 1.2, thins: true },
  zones: { stroke: DARK, width: 0.9, thins: true },
  route: { stroke: GREEN, width: 2 },
  characteristicPoints: { mark: square(ORANGE, 3) },
  fixedCenters: { mark: dot("#000", 4.5) },
  centers: { mark: dot("#fff", 4, "#000") },
  witness: { mark: cross(VERMILION, 7) },
};

function dot(fill, radius, stroke) {
  return (context, x, y, weight) => {
    context.beginPath();
    context.arc(x, y, radius * weight, 0, 2 * Math.PI);
    // A ring that is too small to be seen as one becomes a dot of its colour.
    const isRing = stroke && weight > 0.5;
    context.fillStyle = isRing ? fill : stroke ?? fill;
    context.fill();
    if (!isRing) return;
    context.strokeStyle = stroke;
    context.lineWidth = 1.5 * weight;
    context.stroke();
  };
}

function square(fill, reach) {
  return (context, x, y, weight) => {
    context.fillStyle = fill;
    context.fillRect(x - reach * weight, y - reach * weight, 2 * reach * weight, 2 * reach * weight);
  };
}

function cross(stroke, reach) {
  return (context, x, y) => {
    context.beginPath();
    for (const side of [-1, 1]) {
      context.moveTo(x - reach, y - side * reach);
      context.lineTo(x + reach, y + side * reach);
    }
    context.strokeStyle = stroke;
    context.lineWidth = 3;
    context.stroke();
  };
}

// `spacing` is about how far apart the things of the layer are on the sheet.
function layerOf(name, style, shapes, points) {
  const boxes = shapes.map((shape) => shape.box).concat(points.map((point) => [...point, ...point]));
  const spacing = boxes.length > 1 ? extentOf(hullOf(boxes)) / Math.sqrt(boxes.length) || Infinity : Infinity;
  return { name, style, shapes, points, boxes, spacing };
}

function figureLayer(view, name, style, { areas = [], lines = [], points = [] }) {
  const filled = areas.map((rings) => pathShape(view, rings, true));
  const stroked = lines.map((line) => pathShape(view, [line], false));
  return layerOf(name, style, filled.concat(stroked), points.map(view.project));
}

function diskLayer(view, name, style, centers) {
  const layer = layerOf(name, style, centers.map((center) => diskShape(view, center)), []);
  const areaOf = (box) => (box[2] - box[0]) * (box[3] - box[1]);
  const depth = layer.boxes.reduce((sum, box) => sum + areaOf(box), 0) / areaOf(hullOf(layer.boxes));
  return { ...layer, count: centers.length, style: depth > MAX_DEPTH ? { ...style, fill: null } : style };
}

// Parallels and meridians every ten degrees, which stand in for the street map at a pole.
function graticule() {
  const steps = (first, count) => Array.from({ length: count }, (_, index) => first + 10 * index);
  const parallels = steps(-80, 17).map((latitude) => [[-180, latitude], [180, latitude]]);
  return { lines: parallels.concat(steps(-180, 36).map((longitude) => [[longitude, -90], [longitude, 90]])) };
}

// The layers that have something to show, from the bottom up.
function layersOf(plan, view) {
  const fixed = plan.centers.filter((center) => center.isFixed);
  const added = plan.centers.filter((center) => !center.isFixed);
  const marks = (centers) => ({ points: centers.map((center) => center.at) });
  const layers = [
    figureLayer(view, "Graticule", STYLES.graticule, view.isPolar ? graticule() : {}),
    figureLayer(view, "Region", STYLES.region, plan.region),
    figureLayer(view, "Sites", STYLES.sites, plan.sites),
    { ...figureLayer(view, "Uncovered", STYLES.uncovered, plan.uncovered), records: plan.uncoveredPoints },
    diskLayer(view, "Fixed disks", STYLES.fixedDisks, fixed),
    diskLayer(view, "Disks", STYLES.disks, added),
    figureLayer(view, "Zones", STYLES.zones, plan.zones),
    figureLayer(view, "Route", STYLES.route, plan.route),
    figureLayer(view, "Characteristic points", STYLES.characteristicPoints, plan.characteristicPoints),
    { ...figureLayer(view, "Fixed centers", STYLES.fixedCenters, marks(fixed)), centers: fixed },
    { ...figureLayer(view, "Centers", STYLES.centers, marks(added)), centers: added },
    { ...figureLayer(view, "Witness", STYLES.witness, plan.witness.figure), witness: plan.witness },
  ];
  return layers.filter((layer) => layer.boxes.length > 0);
}

// Adds a path to a tile's canvas. A vertex is skipped if it and both its neighbours are beyond one side of the frame.
function addPath(context, path, frame, [left, top], scale) {
  const sides = ([x, y]) => (x < frame[0]) | ((y < frame[1]) << 1) | ((x > frame[2]) << 2) | ((y > frame[3]) << 3);
  context.moveTo((path[0][0] - left) * scale, (path[0][1] - top) * scale);
  let before = sides(path[0]);
  for (let index = 1; index < path.length; index++) {
    const own = sides(path[index]);
    if (before & own && index + 1 < path.length && before & own & sides(path[index + 1])) continue;
    context.lineTo((path[index][0] - left) * scale, (path[index][1] - top) * scale);
    before = own;
  }
}

// Paints the part of a layer in `tile`, a box on the sheet, at `scale` pixels to the unit.
function paintLayer(context, view, { style, shapes, points, spacing }, tile, scale) {
  const frame = widened(tile, OVERHANG / scale);
  const weight = clamp((spacing * scale) / ROOMY_SPACING, LEAST_WEIGHT, 1);
  context.fillStyle = style.fill;
  context.strokeStyle = style.stroke;
  context.lineWidth = style.width * (style.thins ? weight : 1);
  for (const shape of shapes) {
    forEachCopy(view, shape.box, frame, (shift) => {
      const own = shifted(frame, -shift);
      const { rings, lines } = shape.outline(TOLERANCE / scale, own);
      const trace = (paths) => {
        context.beginPath();
        for (const path of paths) addPath(context, path, own, [tile[0] - shift, tile[1]], scale);
      };
      if (style.fill && rings.length > 0) {
        trace(rings);
        context.globalAlpha = style.opacity;
        context.fill("evenodd");
        context.globalAlpha = 1;
      }
      trace(lines);
      context.stroke();
    });
  }
  for (const [x, y] of points) {
    forEachCopy(view, [x, y, x, y], frame, (shift) => {
      style.mark?.(context, (x + shift - tile[0]) * scale, (y - tile[1]) * scale, weight);
    });
  }
}

// The context of a square canvas that is sharp on this screen. Two pixels for one are enough, and spare a phone's memory.
function squareCanvas(side) {
  const canvas = document.createElement("canvas");
  canvas.width = canvas.height = Math.round(side * Math.min(devicePixelRatio, 2));
  const context = canvas.getContext("2d");
  context.scale(canvas.width / side, canvas.width / side);
  context.lineJoin = context.lineCap = "round";
  return context;
}

// All the layers whose names are not in the set `hidden`, as one of Leaflet's.
function planTiles(view, layers, hidden) {
  const tiles = L.gridLayer({ tileSize: TILE, pane: "overlayPane", minZoom: -Infinity, updateWhenZooming: false });
  tiles.createTile = ({ x, y, z }) => {
    const context = squareCanvas(TILE);
    const scale = 2 ** z;
    const tile = [x, y, x + 1, y + 1].map((side) => (side * TILE) / scale);
    for (const layer of layers) {
      if (!hidden.has(layer.name)) paintLayer(context, view, layer, tile, scale);
    }
    return context.canvas;
  };
  return tiles;
}

// A layer's symbol, for the legend.
function symbolOf({ style, shapes }) {
  const context = squareCanvas(20);
  if (style.mark && shapes.length === 0) {
    style.mark(context, 10, 10, 1);
    return context.canvas;
  }
  if (style.fill === undefined) {
    context.moveTo(2, 10);
    context.lineTo(18, 10);
  } else {
    context.arc(10, 10, 8, 0, 2 * Math.PI);
  }
  context.strokeStyle = style.stroke;
  context.lineWidth = style.width;
  context.stroke();
  context.fillStyle = style.fill ?? "transparent";
  context.globalAlpha = style.opacity ?? 1;
  context.fill();
  return context.canvas;
}

