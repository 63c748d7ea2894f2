"use strict";
// Makes the pictures of an exported page respond. It draws no graph: it moves a picture's view, and adds
// lights to the shapes that are named vertex-V, edge-TAIL-HEAD and matrix.

const MOST_ZOOM = 200;
const REACHES = [0, 5, 10, 16];  // in pixels: a finger may miss a thin edge by this much
const isSingle = document.body.classList.contains("single");

function button(text, title, action) {
  const made = Object.assign(document.createElement("button"), { textContent: text, title, onclick: action });
  made.setAttribute("aria-label", title);
  return made;
}

function block(kind, ...children) {
  const made = Object.assign(document.createElement("div"), { className: kind });
  made.append(...children);
  return made;
}

function pointIn(svg, x, y) {
  return new DOMPoint(x, y).matrixTransform(svg.getScreenCTM().inverse());
}

// Zooming and panning. A press that does not move is a tap.
function makeZoomable(figure, svg, point) {
  const view = svg.viewBox.baseVal, whole = { width: view.width, height: view.height };
  const pressed = new Map();
  let travelled = 0;

  function show(x, y, zoom) {
    zoom = Math.min(Math.max(zoom, 1), MOST_ZOOM);
    view.width = whole.width / zoom;
    view.height = whole.height / zoom;
    view.x = Math.min(Math.max(x, 0), whole.width - view.width);
    view.y = Math.min(Math.max(y, 0), whole.height - view.height);
    figure.classList.toggle("zoomed", zoom > 1);
  }

  function zoomBy(factor, at = { x: view.x + view.width / 2, y: view.y + view.height / 2 }) {
    const zoom = whole.width / view.width;
    factor = Math.min(factor, MOST_ZOOM / zoom);
    show(at.x - (at.x - view.x) / factor, at.y - (at.y - view.y) / factor, zoom * factor);
  }

  svg.addEventListener("wheel", event => {
    if (isSingle || event.ctrlKey) {  // in a lesson the plain wheel scrolls the text
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      zoomBy(1.003 ** -pixels, pointIn(svg, event.clientX, event.clientY));
    }
  }, { passive: false });
  svg.addEventListener("pointerdown", event => {
    travelled = pressed.size ? Infinity : 0;
    pressed.set(event.pointerId, event);
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", event => {
    const before = pressed.get(event.pointerId);
    if (!before) return point(event);
    const other = [...pressed.values()].find(each => each !== before);
    const apart = (one, two) => Math.hypot(one.clientX - two.clientX, one.clientY - two.clientY);
    pressed.set(event.pointerId, event);
    travelled += apart(event, before);
    if (other) {
      zoomBy(apart(event, other) / (apart(before, other) || 1), pointIn(svg, other.clientX, other.clientY));
    } else {
      const from = pointIn(svg, before.clientX, before.clientY), to = pointIn(svg, event.clientX, event.clientY);
      show(view.x + from.x - to.x, view.y + from.y - to.y, whole.width / view.width);
    }
  });
  svg.addEventListener("pointerup", event => {
    if (pressed.delete(event.pointerId) && travelled < 8) point(event);
  });
  svg.addEventListener("pointercancel", event => pressed.delete(event.pointerId));
  svg.addEventListener("pointerleave", event => event.pointerType === "mouse" && point(null));
  if (figure.matches(".graph, .matrix, .pin") && (isSingle || whole.width > 500 || whole.height > 800)) {
    figure.append(block("zoom", button("−", "Zoom out", () => zoomBy(1 / 1.6)),
      button("+", "Zoom in", () => zoomBy(1.6)), button("Fit", "Show all of it", () => show(0, 0, 1))));
  }
}

// What is pointed at is a list: one vertex, or a tail and a head. Vertices count from 1.
function link(panes) {
  const drawing = panes.querySelector(".graph svg"), matrix = panes.querySelector("[data-vertices]");
  const vertices = matrix ? JSON.parse(matrix.dataset.vertices) : [];
  const frame = matrix?.querySelector("[data-name=matrix]"), words = block("pointed");
  const endsOf = shape => shape.dataset.name.split("-").slice(1, 3).map(Number);
  const shapes = [...drawing?.querySelectorAll("[data-name^=vertex], [data-name^=edge]") ?? []];
  const nameOf = vertex => drawing?.querySelector(`[data-name=vertex-${vertex}] title`)?.textContent ?? vertex;
  let lit = "";
  if (frame) panes.after(words);

  function addLight(shape, kind) {
    const light = shape.cloneNode();
    light.removeAttribute("data-name");
    light.setAttribute("class", `light ${kind}`);
    return light;
  }

  function lightCells(kind, row, column, rows, columns) {
    const { x, y, width } = frame.getBBox(), cell = width / vertices.length, light = addLight(frame, kind);
    const place = { x: x + column * cell, y: y + row * cell, width: columns * cell, height: rows * cell };
    for (const [key, value] of Object.entries(place)) light.setAttribute(key, value);
    frame.ownerSVGElement.append(light);
  }

  function light(ends) {
    if (String(ends) === lit) return;
    lit = String(ends);
    panes.querySelectorAll(".light").forEach(old => old.remove());
    const [tail, head] = ends, own = shapes.filter(shape => {
      const its = endsOf(shape);
      return its.length === 1 ? ends.includes(its[0]) : head ? String(its) === lit : its.includes(tail);
    });
    own.forEach(shape => shape.before(addLight(shape, "")));
    words.textContent = head ? `From ${nameOf(tail)} to ${nameOf(head)}` : tail ? `Vertex ${nameOf(tail)}` : "";
    if (frame && tail) {
      const row = vertices.indexOf(tail), column = vertices.indexOf(head ?? tail);
      lightCells("band", row, 0, 1, vertices.length);
      lightCells("band", 0, column, vertices.length, 1);
      if (head) lightCells("cell", row, column, 1, 1);
    }
  }

  function inDrawing(event) {
    for (const reach of REACHES) {
      for (let turn = 0; turn < (reach ? 12 : 1); turn++) {
        const angle = turn * Math.PI / 6;
        const shape = document.elementFromPoint(
          event.clientX + reach * Math.cos(angle), event.clientY + reach * Math.sin(angle));
        if (shapes.includes(shape)) return endsOf(shape);
      }
    }
    return [];
  }

  function inMatrix(event) {
    const at = pointIn(frame.ownerSVGElement, event.clientX, event.clientY), { x, y, width } = frame.getBBox();
    const [row, column] = [at.y - y, at.x - x].map(length => Math.floor(length / width * vertices.length));
    const ends = [...new Set([vertices[row], vertices[column]])].filter(Boolean);  // a header gives one
    return Math.max(row, column) < vertices.length ? ends : [];
  }

  return figure => {
    const find = figure.matches(".graph") ? inDrawing : figure === matrix ? inMatrix : null;
    return event => find && light(event ? find(event) : []);
  };
}

// The file holds each picture once. Those that come again are copied before anything changes them.
const pictures = new Map();
for (const root of [document, ...[...document.querySelectorAll("template")].map(each => each.content)]) {
  root.querySelectorAll("[data-picture]").forEach(each => pictures.set(each.dataset.picture, each.firstChild.cloneNode(true)));
}

function enliven(root) {
  for (const panes of root.querySelectorAll(".panes")) {
    panes.querySelectorAll("[data-same-as]").forEach(each => each.prepend(pictures.get(each.dataset.sameAs).cloneNode(true)));
    const pointerFor = link(panes);
    panes.querySelectorAll("figure").forEach(each => makeZoomable(each, each.querySelector("svg"), pointerFor(each)));
  }
}

// Returns what moves the animation by so many steps.
function makePlayer(animation) {
  const later = [...animation.querySelectorAll("template")].map(each => each.content.firstChild);
  const steps = [animation.querySelector(".step").cloneNode(true), ...later];
  const slider = Object.assign(document.createElement("input"), { type: "range", max: later.length, value: 0 });
  const back = button("‹", "One step back", () => move(-1)), forward = button("›", "One step forward", () => move(1));

  function move(by) {
    slider.valueAsNumber += by;
    const step = steps[slider.valueAsNumber].cloneNode(true);
    animation.querySelector(".step").replaceWith(step);
    enliven(step);
    back.disabled = slider.valueAsNumber === 0;
    forward.disabled = slider.valueAsNumber === later.length;
  }

  slider.setAttribute("aria-label", "Step");
  slider.oninput = () => move(0);
  back.disabled = true;
  animation.prepend(block("player", back, slider, forward));
  return move;
}

const players = new Map([...document.querySelectorAll(".animation")].map(each => [each, makePlayer(each)]));
enliven(document);

// The arrow keys step the animation of which most is in view.
document.addEventListener("keydown", event => {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!by || event.altKey || event.ctrlKey || event.metaKey || event.target.matches("input")) return;
  const inView = animation => {
    const { top, bottom } = animation.getBoundingClientRect();
    return Math.min(bottom, innerHeight) - Math.max(top, 0);
  };
  const [animation] = [...players.keys()].filter(each => inView(each) > 0).sort((a, b) => inView(b) - inView(a));
  if (animation) {
    event.preventDefault();
    players.get(animation)(by);
  }
});
