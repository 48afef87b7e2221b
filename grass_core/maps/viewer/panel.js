// One panel of a map: its title, its picture, and a second canvas for what lies over the picture.

import { lens } from "./camera.js";
import { button, element, icon } from "./dom.js";
import { drawPanel } from "./layers.js";
import { drawLoupe } from "./loupe.js";
import { namesWorthWriting } from "./names.js";
import { canvasPainter } from "./painters.js";
import { choosePens } from "./pens.js";
import { hitAt } from "./picking.js";
import { project } from "./projection.js";

/** @import { Easel } from "./layers.js" */
/** @import { Painter, Pens, Picture, Pose, Theme } from "./types.js" */

/** A title's name, and its detail. @param {string} title */
export function splitTitle(title) {
  const at = title.includes(" · ") ? title.indexOf(" · ") : title.length;
  return [title.slice(0, at), title.slice(at)];
}

export class Panel {
  #picture = element("canvas");
  #overlay = element("canvas");
  #sheet = element("div", { class: "grass-sheet" }, this.#picture, this.#overlay);
  area = element("div", { class: "grass-area" }, this.#sheet);
  /** @type {{ picture: Picture, pose: Pose, theme: Theme, pens: Pens, signature: string } | null} */
  #drawn = null;
  /** @type {ReturnType<typeof drawLoupe>} */
  #loupe = null;
  /** @type {{ nodes: number[], most: number }} They go on the overlay, where a selection can replace them. */
  names = { nodes: [], most: 0 };

  /** @param {number} index @param {() => void} enlarge */
  constructor(index, enlarge) {
    this.index = index;
    this.heading = button("", "", enlarge);
    this.heading.className = "grass-title";
    this.root = element("div", { class: "grass-panel" }, this.heading, this.area);
  }

  /** @param {string} title */
  entitle(title) {
    const [name, detail] = splitTitle(title);
    this.heading.replaceChildren(element("b", {}, name), detail, icon("enlarge"));
    this.heading.setAttribute("aria-label", `Enlarge: ${title}`);
  }

  /** Width and height, which are 0 while it is hidden. @returns {[number, number]} */
  get size() {
    return [this.area.clientWidth, this.area.clientHeight];
  }

  /** @param {Picture} picture @param {Pose} pose @param {number} index @param {[number, number]} size */
  static projection(picture, pose, index, size) {
    return project(picture.panels[index].points, picture.scene.space, pose, ...size);
  }

  /**
   * @param {Painter} painter @param {Picture} picture @param {Pose} pose @param {Theme} theme @param {Pens} pens
   * @returns {Easel}
   */
  easel(painter, picture, pose, theme, pens, skip = 1) {
    return {
      painter,
      picture,
      pose,
      theme,
      pens,
      skip,
      panel: picture.panels[this.index],
      projection: Panel.projection(picture, pose, this.index, this.size),
    };
  }

  /** The first panel's, for all of them. @param {Picture} picture @param {Pose} pose */
  pens(picture, pose) {
    // A drawing's panels have one scale, but the worst cut's second panel is a close-up.
    const index = picture.scene.space.kind ? 0 : this.index;
    const key = JSON.stringify([picture.scene.space, picture.scene.pen, picture.scene.marker, index, pose, this.size]);
    if (Panel.#latest?.key !== key) {
      Panel.#latest = { key, pens: choosePens(Panel.projection(picture, pose, index, this.size), picture) };
    }
    return Panel.#latest.pens;
  }

  /** @type {{ key: string, pens: Pens } | null} */
  static #latest = null;

  /**
   * Whether anything had to be drawn.
   * @param {Picture} picture @param {Pose} pose @param {Theme} theme @param {number} skip
   */
  draw(picture, pose, theme, skip) {
    const { size } = this;
    const signature =
      JSON.stringify([pose, size, theme, skip, devicePixelRatio]) + picture.panels[this.index].signature;
    this.#sheet.style.transform = "";
    if (!size[0] || !size[1]) return false;
    const isNew = this.#drawn?.signature !== signature;
    const pens = isNew || !this.#drawn ? this.pens(picture, pose) : this.#drawn.pens;
    this.#drawn = { picture, pose, theme, pens, signature };
    if (isNew) {
      const painter = canvasPainter(this.#picture, ...size, devicePixelRatio);
      const easel = this.easel(painter, picture, pose, theme, pens, skip);
      drawPanel(easel);
      this.#loupe = drawLoupe(easel);
      this.names = namesWorthWriting(easel);
    }
    return isNew;
  }

  /** Move and magnify what is drawn, which stands in for a slow picture until the hand rests. @param {Pose} pose */
  slide(pose) {
    if (!this.#drawn) return;
    const { picture, pose: before } = this.#drawn;
    const [from, to] = [before, pose].map((each) => lens(each, picture.scene.space, ...this.size));
    const [dx, dy] = [(from.x - to.x) * to.scale, (to.y - from.y) * to.scale];
    this.#sheet.style.transform = `translate(${dx}px, ${dy}px) scale(${to.scale / from.scale})`;
  }

  /** @param {((easel: Easel) => void) | null} draw */
  overlay(draw) {
    const { size } = this;
    if (!this.#drawn || !draw || !size[0]) {
      this.#overlay.width = 0;
      return;
    }
    const { picture, pose, theme, pens } = this.#drawn;
    draw(this.easel(canvasPainter(this.#overlay, ...size, devicePixelRatio), picture, pose, theme, pens));
  }

  /** @param {number} x @param {number} y @param {number} reach @param {string} only */
  hit(x, y, reach, only) {
    const isCovered = this.#loupe && x > this.#loupe.left && y < this.#loupe.bottom;
    if (!this.#drawn || this.#sheet.style.transform || isCovered) return null;
    const { picture, pose, pens } = this.#drawn;
    const projection = Panel.projection(picture, pose, this.index, this.size);
    return hitAt(projection, picture, picture.panels[this.index], pens, x, y, reach, only);
  }
}
