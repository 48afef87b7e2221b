// Making elements. Text goes in as text, never as markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/**
 * @param {Node | string} content
 * @param {string} label  What it does, where the content does not say.
 * @param {() => void} action
 */
export function button(content, label, action) {
  const made = element("button", { type: "button", ...(label && { "aria-label": label, title: label }) }, content);
  made.addEventListener("click", action);
  return made;
}

const ICONS = {
  closer: "M8 3v10M3 8h10",
  further: "M3 8h10",
  home: "M2 8l6-5.5L14 8M4 7v6.5h8V7",
  screen: "M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4",
  enlarge: "M9 2h5v5M14 2L9.5 6.5M7 14H2V9M2 14l4.5-4.5",
  close: "M4 4l8 8M12 4l-8 8",
};

/** @param {keyof ICONS} name */
export function icon(name) {
  const [picture, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  picture.setAttribute("viewBox", "0 0 16 16");
  picture.setAttribute("aria-hidden", "true");
  path.setAttribute("d", ICONS[name]);
  picture.append(path);
  return picture;
}

/**
 * The colours of the page around `root`, whichever host it is.
 * @param {Element} root
 * @returns {import("./types.js").Theme}
 */
export function themeOf(root) {
  let paper = "rgb(255, 255, 255)";
  for (let at = root.parentElement; at; at = at.parentElement) {
    const colour = getComputedStyle(at).backgroundColor;
    if (colour.startsWith("rgb(")) {
      paper = colour;
      break;
    }
  }
  return { ink: getComputedStyle(root).color, paper };
}
