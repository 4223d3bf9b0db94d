// One plot of curves against time, and which of them lies under the pointer.

import { valueAt } from "./track.js";

const MARGIN = { left: 44, right: 38, top: 18, bottom: 20 };
const COLOURS = ["#d55e00", "#0072b2", "#008060", "#b0408f", "#8a6d00", "#5b3fb5"];
const REACH = 14; // Pixels within which a point or a line can be grabbed.
const MOST_HANDLES = 30; // A curve with more shows them only when it is chosen.

export class Lane {
  constructor(svg) {
    this.svg = svg;
  }

  // `scene` has curves (name to points), chosen, picked, view [from, to], range [low, high], title, duration
  // and perhaps a picture.
  draw(scene) {
    this.scene = scene;
    const { width, height } = this.svg.getBoundingClientRect();
    this.box = {
      x: MARGIN.left,
      y: MARGIN.top,
      width: width - MARGIN.left - MARGIN.right,
      height: height - MARGIN.top - MARGIN.bottom,
    };
    const names = Object.keys(scene.curves);
    const curves = names.map((name, place) => this.#curve(name, COLOURS[place % COLOURS.length]));
    this.svg.replaceChildren(this.#picture(), ...this.#axes(), ...curves, ...this.#labels(names));
  }

  x(time) {
    const [from, to] = this.scene.view;
    return this.box.x + ((time - from) / (to - from)) * this.box.width;
  }

  y(value) {
    const [low, high] = this.scene.range;
    return this.box.y + ((high - value) / (high - low)) * this.box.height;
  }

  // Where a pointer event is, in pixels and as a time and a value.
  locate(event) {
    const { left, top } = this.svg.getBoundingClientRect();
    const [x, y] = [event.clientX - left, event.clientY - top];
    const [[from, to], [low, high]] = [this.scene.view, this.scene.range];
    const time = from + ((x - this.box.x) / this.box.width) * (to - from);
    return { x, y, time, value: high - ((y - this.box.y) / this.box.height) * (high - low) };
  }

  // The nearest point, as {name, index}, or else the nearest line, as {name}. The chosen curve wins a tie.
  hit({ x, y, time }) {
    const curves = Object.entries(this.scene.curves);
    const bias = (name) => (name === this.scene.chosen ? 0 : 1);
    const handles = curves.flatMap(([name]) =>
      this.#handles(name).map(({ cx, cy, index }) => ({ name, index, far: Math.hypot(cx - x, cy - y) + bias(name) })),
    );
    const lines = curves.map(([name, points]) => ({ name, far: Math.abs(this.y(valueAt(points, time)) - y) + bias(name) }));
    const nearest = (found) => found.filter(({ far }) => far < REACH).sort((a, b) => a.far - b.far)[0];
    return nearest(handles) ?? nearest(lines);
  }

  #handles(name) {
    const { curves, chosen, view } = this.scene;
    const points = curves[name];
    if (points.length > MOST_HANDLES && name !== chosen) return [];
    return points
      .map(([time, value], index) => ({ time, index, cx: this.x(time), cy: this.y(value) }))
      .filter(({ time }) => time >= view[0] && time <= view[1]);
  }

  #curve(name, color) {
    const { curves, chosen, picked, view } = this.scene;
    const inside = curves[name].filter(([time]) => time > view[0] && time < view[1]);
    const [first, last] = view.map((time) => [time, valueAt(curves[name], time)]);
    const points = [first, ...inside, last].map(([time, value]) => `${this.x(time)},${this.y(value)}`).join(" ");
    const circles = this.#handles(name).map(({ cx, cy, index }) => {
      const isPicked = name === chosen && index === picked;
      return element("circle", { cx, cy, r: isPicked ? 7 : 4, class: isPicked ? "picked" : "" });
    });
    const attributes = { color, "data-name": name, class: name === chosen ? "chosen" : "" };
    return element("g", attributes, element("polyline", { points }), ...circles);
  }

  // Names stand at the right, pushed up where they would cover each other.
  #labels(names) {
    const { curves, view } = this.scene;
    const ends = names.map((name, place) => ({ name, place, y: this.y(valueAt(curves[name], view[1])) + 4 }));
    let room = Infinity;
    return ends
      .sort((a, b) => b.y - a.y)
      .map(({ name, place, y }) => {
        room = Math.min(y, room - 13);
        const at = { x: this.box.x + this.box.width + 7, y: room };
        return element("text", { ...at, color: COLOURS[place % COLOURS.length], class: "name" }, name);
      });
  }

  #picture() {
    const { picture, duration } = this.scene;
    const place = { x: this.x(0) - this.box.x, width: this.x(duration) - this.x(0), height: this.box.height };
    const images = picture ? [element("image", { ...place, href: picture, preserveAspectRatio: "none" })] : [];
    return element("svg", this.box, ...images);
  }

  #axes() {
    const { x, y, width, height } = this.box;
    const times = ticks(...this.scene.view, width / 70).flatMap((time) => [
      element("line", { x1: this.x(time), x2: this.x(time), y1: y, y2: y + height, class: "grid" }),
      element("text", { x: this.x(time), y: y + height + 16, "text-anchor": "middle" }, time),
    ]);
    const values = ticks(...this.scene.range, height / 24).flatMap((value) => [
      element("line", { x1: x, x2: x + width, y1: this.y(value), y2: this.y(value), class: "grid" }),
      element("text", { x: x - 9, y: this.y(value) + 4, "text-anchor": "end" }, value),
    ]);
    const title = element("text", { x, y: y - 5 }, this.scene.title);
    return [...times, ...values, element("rect", { ...this.box, class: "frame" }), title];
  }
}

function ticks(low, high, most) {
  const least = (high - low) / Math.max(most, 1);
  const step = [1, 2, 5, 10].map((n) => n * 10 ** Math.floor(Math.log10(least))).find((size) => size >= least);
  const [first, last] = [Math.ceil(low / step), Math.floor(high / step)];
  return Array.from({ length: last - first + 1 }, (_, n) => Number(((first + n) * step).toPrecision(8)));
}

function element(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}
