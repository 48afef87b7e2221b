// The two things that a map is drawn on: a canvas, and an SVG file.

/** @import { Lettering, Marker, Painter, Stroke } from "./types.js" */

const FONT = "system-ui, Helvetica, Arial, sans-serif";
// A canvas slows down more than in proportion on a longer path.
const SEGMENTS_A_PATH = 400;

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/** @param {Lettering} lettering */
function fontOf({ size, bold }) {
  return `${bold ? 600 : 400} ${size}px ${FONT}`;
}

/** @param {string} text @param {Lettering} lettering */
export function textWidth(text, lettering) {
  ruler.font = fontOf(lettering);
  return ruler.measureText(text).width;
}

/**
 * Clears the canvas, and gives it so many CSS pixels.
 * @param {HTMLCanvasElement} canvas @param {number} width @param {number} height @param {number} ratio
 * @returns {Painter}
 */
export function canvasPainter(canvas, width, height, ratio) {
  [canvas.width, canvas.height] = [Math.round(width * ratio), Math.round(height * ratio)];
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(ratio, ratio);
  pen.lineJoin = "round";
  return {
    ratio,
    mostLines: 0,
    lines(segments, { colour, width, opacity = 1, dashed }) {
      Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity });
      pen.lineCap = width > 1.5 && !dashed ? "round" : "butt";
      pen.setLineDash(dashed ? [4, 4] : []);
      for (let first = 0; first < segments.length; first += 4 * SEGMENTS_A_PATH) {
        pen.beginPath();
        for (let at = first; at < Math.min(first + 4 * SEGMENTS_A_PATH, segments.length); at += 4) {
          pen.moveTo(segments[at], segments[at + 1]);
          pen.lineTo(segments[at + 2], segments[at + 3]);
        }
        pen.stroke();
      }
      pen.setLineDash([]);
      pen.globalAlpha = 1;
    },
    dots(points, { colour, size, symbol }) {
      Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: 1.75 });
      for (let at = 0; at < points.length; at += 2) {
        pen.beginPath();
        if (symbol === "square") pen.rect(points[at] - size / 2, points[at + 1] - size / 2, size, size);
        else pen.arc(points[at], points[at + 1], size / 2, 0, 2 * Math.PI);
        if (symbol === "circle-open") pen.stroke();
        else pen.fill();
      }
    },
    text(text, x, y, lettering) {
      const { colour, halo, centred } = lettering;
      Object.assign(pen, { font: fontOf(lettering), textBaseline: "middle", textAlign: centred ? "center" : "left" });
      Object.assign(pen, { fillStyle: colour, strokeStyle: halo ?? colour, lineWidth: 3.5 });
      if (halo) pen.strokeText(text, x, y);
      pen.fillText(text, x, y);
    },
    image: (image, x, y, width, height) => pen.drawImage(image, x, y, width, height),
    within(x, y, width, height, draw) {
      pen.save();
      pen.translate(x, y);
      pen.beginPath();
      pen.rect(0, 0, width, height);
      pen.clip();
      draw();
      pen.restore();
    },
  };
}

/**
 * @param {number} width @param {number} height
 * @returns {Painter & { file: () => string }}
 */
export function svgPainter(width, height) {
  const drawing = document.implementation.createDocument("http://www.w3.org/2000/svg", "svg");
  /** @type {Element} */
  let parent = drawing.documentElement;
  /** @param {Element} target @param {Record<string, string | number | undefined>} attributes */
  const set = (target, attributes) => {
    for (const [name, value] of Object.entries(attributes))
      if (value !== undefined) target.setAttribute(name, `${value}`);
    return target;
  };
  /** @param {string} tag @param {Record<string, string | number | undefined>} attributes */
  const add = (tag, attributes) =>
    parent.appendChild(set(drawing.createElementNS(parent.namespaceURI, tag), attributes));
  const short = (/** @type {number} */ value) => Math.round(value * 100) / 100;
  set(parent, { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT });
  return {
    ratio: 2,
    mostLines: 150_000,
    /** @param {number[]} segments @param {Stroke} stroke */
    lines(segments, { colour, width, opacity = 1, dashed }) {
      // One path is as dark where it crosses itself as elsewhere, so faint lines are dealt out among many.
      const paths = Array(opacity < 0.4 ? 64 : 1).fill("");
      for (let at = 0; at < segments.length; at += 4) {
        const [x, y, u, v] = segments.slice(at, at + 4).map(short);
        paths[(at / 4) % paths.length] += `M${x} ${y}L${u} ${v}`;
      }
      const style = { stroke: colour, "stroke-width": short(width), "stroke-opacity": opacity.toPrecision(3) };
      const ends = dashed ? { "stroke-dasharray": 4 } : { "stroke-linecap": "round" };
      for (const d of paths) if (d) add("path", { d, ...style, ...ends });
    },
    /** @param {number[]} points @param {Marker} marker */
    dots(points, { colour, size, symbol }) {
      const style =
        symbol === "circle-open" ? { fill: "none", stroke: colour, "stroke-width": 1.75 } : { fill: colour };
      for (let at = 0; at < points.length; at += 2) {
        const [x, y] = [points[at], points[at + 1]].map(short);
        if (symbol === "square") add("rect", { x: x - size / 2, y: y - size / 2, width: size, height: size, ...style });
        else add("circle", { cx: x, cy: y, r: short(size / 2), ...style });
      }
    },
    text(text, x, y, { colour, size, halo, bold, centred }) {
      const made = add("text", {
        ...{ x: short(x), y: short(y + 0.35 * size), fill: colour, "font-size": size, "font-weight": bold ? 600 : 400 },
        ...(centred && { "text-anchor": "middle" }),
        ...(halo && { stroke: halo, "stroke-width": 3.5, "stroke-linejoin": "round", "paint-order": "stroke" }),
      });
      made.textContent = text.replace(/\p{Cc}/gu, " "); // XML has no way to write a control character.
    },
    image(image, x, y, width, height) {
      add("image", { href: image.toDataURL(), x, y, width, height, preserveAspectRatio: "none" });
    },
    within(x, y, width, height, draw) {
      const outer = parent;
      parent = add("svg", { x, y, width, height });
      draw();
      parent = outer;
    },
    file: () => new XMLSerializer().serializeToString(drawing),
  };
}
