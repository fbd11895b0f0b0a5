// Zooming for scans, and maps. Without this the page still shows each picture and lists the coordinates.
"use strict";

function newMap(element, options) {
  const map = L.map(element, { zoomControl: false, attributionControl: false, scrollWheelZoom: false, ...options });
  L.control.zoom({ zoomInTitle: element.dataset.zoomIn, zoomOutTitle: element.dataset.zoomOut }).addTo(map);
  // The wheel scrolls the page until the reader has turned to the picture.
  map.on("focus", () => map.scrollWheelZoom.enable()).on("blur", () => map.scrollWheelZoom.disable());
  return map;
}

// The tiles of an IIIF image service. At zoom 0 one pixel of the image is one pixel of the screen.
function iiifLayer(service, { width, height, tiles: [{ width: side, scaleFactors }] }, bounds) {
  const Tiles = L.TileLayer.extend({
    getTileUrl({ x, y, z }) {
      const step = side * 2 ** -z;
      const [w, h] = [Math.min(step, width - x * step), Math.min(step, height - y * step)];
      const size = [w, h].map((length) => Math.ceil(length * 2 ** z));
      return `${service}/${[x * step, y * step, w, h]}/${size}/0/default.jpg`;
    },
  });
  const levels = { minZoom: -Infinity, minNativeZoom: 1 - scaleFactors.length, maxNativeZoom: 0 };
  const layer = new Tiles("", { ...levels, tileSize: side, bounds, noWrap: true, pane: "shadowPane" });
  // Tiles at the right and bottom edges are smaller, and must not be stretched.
  return layer.on("tileload", ({ tile }) => {
    Object.assign(tile.style, { width: `${tile.naturalWidth}px`, height: `${tile.naturalHeight}px` });
  });
}

async function makeZoomable(stage) {
  const picture = stage.querySelector("img");
  let image;
  try {
    [image] = await Promise.all([fetch(`${stage.dataset.service}/info.json`).then((r) => r.json()), picture.decode()]);
  } catch {
    return;
  }
  const bounds = [[-image.height, 0], [0, image.width]];
  picture.remove();
  const map = newMap(stage, { crs: L.CRS.Simple, zoomSnap: 0, minZoom: -9, maxZoom: 3, maxBounds: bounds });
  L.imageOverlay(picture.src, bounds, { alt: picture.alt }).addTo(map);
  const fit = () => map.fitBounds(bounds, { animate: false, padding: [12, 12] });
  fit();
  // The page's own picture is sharp enough until the reader zooms.
  map.once("zoomend", () => iiifLayer(stage.dataset.service, image, bounds).addTo(map));
  const viewer = stage.closest(".viewer");
  const button = viewer.querySelector("[data-full-screen]");
  button.hidden = !document.fullscreenEnabled;
  button.addEventListener("click", () => (document.fullscreenElement ? document.exitFullscreen() : viewer.requestFullscreen()));
  viewer.addEventListener("fullscreenchange", () => {
    map.invalidateSize();
    fit();
  });
}

// With no base map, lines of latitude and longitude say where the shapes are.
function drawGraticule(map, lines) {
  lines.clearLayers();
  const view = map.getBounds();
  const [south, west, north, east] = [view.getSouth(), view.getWest(), view.getNorth(), view.getEast()];
  const power = 10 ** Math.floor(Math.log10((north - south) / 2));
  const step = power * [5, 2, 1].find((factor) => factor === 1 || factor * power <= (north - south) / 2);
  const draw = (from, to, degrees, iconAnchor) => {
    L.polyline([from, to], { color: "#c3cec9", weight: 1, interactive: false }).addTo(lines).bringToBack();
    const icon = L.divIcon({ className: "degree", html: `${+degrees.toFixed(6)}°`, iconSize: null, iconAnchor });
    L.marker(from, { icon, interactive: false, keyboard: false }).addTo(lines);
  };
  for (let y = Math.ceil(south / step) * step; y < north; y += step) draw([y, east], [y, west], y, [52, 16]);
  for (let x = Math.ceil(west / step) * step; x < east; x += step) draw([south, x], [north, x], x, [-3, 18]);
}

function drawMap(element) {
  element.hidden = false;
  const map = newMap(element, { maxZoom: 18 });
  const shapes = L.geoJSON(JSON.parse(element.dataset.shapes), {
    style: { color: "#9a3b22", weight: 3 },
    pointToLayer: (_, place) => L.circleMarker(place, { radius: 7, fillOpacity: 0.6 }),
  });
  map.fitBounds(shapes.getBounds(), { padding: [40, 40], maxZoom: 15 });
  shapes.addTo(map);
  L.control.scale({ imperial: false, position: "topleft" }).addTo(map);
  if (element.dataset.tiles) {
    const credit = document.createElement("span");
    credit.textContent = element.dataset.attribution;
    L.control.attribution({ prefix: false }).addAttribution(credit.innerHTML).addTo(map);
    L.tileLayer(element.dataset.tiles).addTo(map);
  } else {
    const lines = L.layerGroup().addTo(map);
    map.on("moveend", () => drawGraticule(map, lines));
    drawGraticule(map, lines);
  }
}

// A scan may be damaged past its header, which shows only when its picture is made.
function explainIfBroken(picture) {
  const explain = () => picture.replaceWith(picture.dataset.instead);
  picture.addEventListener("error", explain);
  if (picture.complete && picture.currentSrc && !picture.naturalWidth) explain();
}

document.querySelectorAll(".stage").forEach(makeZoomable);
document.querySelectorAll("img[data-instead]").forEach(explainIfBroken);
document.querySelectorAll(".map").forEach(drawMap);
