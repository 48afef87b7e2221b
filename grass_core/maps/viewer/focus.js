// One panel enlarged, with a switch to the others and a wipe between two.

import { button, element } from "./dom.js";
import { splitTitle } from "./panel.js";

/** @import { Panel } from "./panel.js" */

export class Focus {
  root = element("div", { class: "grass-tabs", hidden: "" });
  handle = element("input", { type: "range", class: "grass-wipe", "aria-label": "Wipe", hidden: "", step: 0.5 });
  /** @type {number | null} */
  #enlarged = null;
  /** @type {number | null} The panel to the left of the wipe. */
  #beside = null;
  /** @type {Panel[]} */
  #panels = [];
  /** @type {string[]} */
  #titles = [];
  #stage;

  /** @param {HTMLElement} stage */
  constructor(stage) {
    this.#stage = stage;
    this.handle.addEventListener("input", () => stage.style.setProperty("--wipe", `${this.handle.value}%`));
  }

  /** @param {Panel[]} panels @param {string[]} titles */
  arrange(panels, titles) {
    const isSame = panels.length === this.#panels.length;
    [this.#panels, this.#titles] = [panels, titles];
    if (isSame) this.#layOut();
    else this.choose(null);
  }

  /** @param {number | null} enlarged @param {number | null} beside */
  choose(enlarged, beside = null) {
    [this.#enlarged, this.#beside] = [enlarged, beside === enlarged ? null : beside];
    this.#layOut();
  }

  /** @param {number} index */
  enlarge(index) {
    this.choose(index);
    /** @type {HTMLElement | null} */ (this.root.querySelector("[aria-pressed=true]"))?.focus({ preventScroll: true });
    this.#stage.parentElement?.scrollIntoView({ block: "nearest" });
  }

  #layOut() {
    const [enlarged, beside] = [this.#enlarged, this.#beside];
    this.#stage.classList.toggle("grass-enlarged", enlarged !== null);
    this.#stage.classList.toggle("grass-wiping", beside !== null);
    [this.root.hidden, this.handle.hidden] = [enlarged === null, beside === null];
    for (const { root, index } of this.#panels) {
      root.hidden = enlarged !== null && index !== enlarged && index !== beside;
      root.classList.toggle("grass-beside", index === beside);
    }
    const focused = [...this.root.children].indexOf(/** @type {Element} */ (document.activeElement));
    this.root.replaceChildren(...(enlarged === null ? [] : this.#tabs(enlarged, beside)));
    /** @type {HTMLElement | undefined} */ (this.root.children[focused])?.focus({ preventScroll: true });
  }

  /** @param {number} enlarged @param {number | null} beside */
  #tabs(enlarged, beside) {
    const tabs = this.#titles.map((title, index) => {
      const tab = button(title, "", () => this.choose(index, beside === index ? enlarged : beside));
      tab.setAttribute("aria-pressed", String(index === enlarged));
      return tab;
    });
    const wipe = element(
      "select",
      { "aria-label": "Wipe against another panel" },
      element("option", { value: "" }, "No wipe"),
    );
    this.#titles.forEach((title, index) => {
      if (index !== enlarged)
        wipe.append(element("option", { value: index }, `Wipe: ${splitTitle(title)[0]} on the left`));
    });
    wipe.value = String(beside ?? "");
    wipe.addEventListener("change", () => this.choose(enlarged, wipe.value ? Number(wipe.value) : null));
    const back = button(tabs.length > 1 ? "Side by side" : "Smaller", "", () => {
      this.choose(null);
      this.#panels[enlarged].heading.focus({ preventScroll: true });
    });
    return [...tabs, ...(tabs.length > 1 ? [wipe] : []), back];
  }
}
