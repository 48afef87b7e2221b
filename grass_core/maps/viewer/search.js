// The box that finds a node by its name.

import { element } from "./dom.js";
import { findNodes } from "./names.js";
import { nodeName } from "./picture.js";

/** @import { Picture } from "./types.js" */

const SUGGESTIONS = 8;

/**
 * @param {() => Picture | null} picture
 * @param {(node: number | undefined, text: string) => void} found
 */
export function searchBox(picture, found) {
  const list = element("datalist", { id: `grass-${Math.random().toString(36).slice(2)}` });
  const label = "Find a node";
  const box = element("input", { type: "search", placeholder: label, "aria-label": label, list: list.id });
  box.autocomplete = "off";
  const matches = () => {
    const shown = picture();
    return shown ? findNodes(shown, box.value, SUGGESTIONS).map((node) => ({ node, name: nodeName(shown, node) })) : [];
  };
  const go = () => box.value.trim() && found(matches()[0]?.node, box.value);
  box.addEventListener("input", (event) => {
    // Choosing a suggestion is input too, but not typing.
    if (!(event instanceof InputEvent) || event.inputType === "insertReplacementText") go();
    else list.replaceChildren(...matches().map(({ name }) => element("option", { value: name })));
  });
  box.addEventListener("keydown", (event) => event.key === "Enter" && go());
  return element("span", { class: "grass-search" }, box, list);
}
