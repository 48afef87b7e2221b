// The shapes that the viewer's modules pass among themselves. `maps/scene.py` writes the first few.

/** @typedef {{ name?: string, base64?: string }} Parcel  An array to fetch by name, or the array itself. */
/** @typedef {{ colour?: string, weight?: number }} Pen */
/**
 * @typedef {object} LayerSpec  Without `classes`, `list` or `bits`, a layer holds every edge or node.
 * @property {"edges" | "nodes" | "rings" | "callout"} kind
 * @property {Pen[]} pens
 * @property {Parcel} [classes]  A byte each: 0 for none, or else one more than the pen.
 * @property {Parcel} [list]
 * @property {Parcel} [bits]
 * @property {string} colour  "ink" is the page's text colour.
 * @property {string} name
 * @property {string} [note]
 * @property {number} weight
 * @property {number} opacity
 * @property {number} size
 * @property {string} symbol
 * @property {boolean} dashed
 * @property {boolean} bold
 * @property {boolean} quiet
 * @property {boolean | null} peaks  Null unless the pens are the shades of a scale.
 * @property {Record<string, Parcel>} [hover]
 */
/**
 * @typedef {object} Space  A graph's own position is `origin` + `unit` × the viewer's.
 * @property {string} id
 * @property {string} kind  "graph", "drawing", or "" for one whose view is not worth keeping.
 * @property {number} dimensions
 * @property {number[]} origin
 * @property {number} unit
 * @property {number[]} home  Left, right, bottom, top.
 */
/** @typedef {{ title: string, gradient: [number, string][], ticks: [number, string][] }} Scale */
/**
 * @typedef {object} Scene
 * @property {number} nodes
 * @property {Parcel} ends
 * @property {Parcel | null} labels
 * @property {Space} space
 * @property {{ title: string, points: Parcel, layers: LayerSpec[] }[]} panels
 * @property {Scale[]} scales
 * @property {number} columns
 * @property {string[]} axes
 * @property {number} pen
 * @property {number | null} marker
 * @property {boolean} explains
 * @property {boolean} names
 * @property {boolean} loupe
 * @property {{ shown: number, count: number, arrivals: Parcel } | null} rounds
 */

/** @typedef {LayerSpec & { groups: Uint32Array[], count: number }} Layer  `groups` has the members of each pen. */
/** @typedef {{ title: string, points: Float32Array, layers: Layer[], signature: string }} PanelPicture */
/**
 * @typedef {object} Picture  A scene with its arrays at hand.
 * @property {Scene} scene
 * @property {Uint32Array} ends  The two nodes of each edge.
 * @property {Uint32Array} degrees
 * @property {string[] | null} labels
 * @property {PanelPicture[]} panels
 * @property {Uint32Array} arrivals
 */

/** @typedef {{ x: number, y: number, zoom: number, turn: number, tilt: number }} Pose */
/**
 * @typedef {object} Projection  The nodes on a panel, in CSS pixels.
 * @property {number} width
 * @property {number} height
 * @property {Float32Array} xy
 * @property {Uint8Array} beyond  For each node, a bit for each side of the panel that it lies beyond.
 */
/**
 * @typedef {object} Pens  How to draw what is in view. All layers share them, so that fewer edges look like fewer.
 * @property {number} line  The usual width.
 * @property {number} marker  The usual diameter.
 * @property {number} nodes  About how many are in view.
 * @property {number} edges
 * @property {number} length  Of all the edges in view.
 * @property {number} pitch  The length of the longer edges.
 * @property {number} gain  How dark one line is.
 * @property {number} gamma  Below 1, faint ink is lifted so that a lone edge shows beside a crowd.
 * @property {boolean} dense  Whether lines are summed as ink, and not stroked.
 */
/** @typedef {{ colour: string, width: number, opacity?: number, dashed?: boolean }} Stroke */
/** @typedef {{ colour: string, size: number, symbol?: string }} Marker */
/** @typedef {{ colour: string, size: number, halo?: string, bold?: boolean, centred?: boolean }} Lettering */
/**
 * @typedef {object} Painter  Draws on a canvas, or into SVG.
 * @property {number} ratio  Device pixels to a CSS pixel.
 * @property {number} mostLines  Beyond so many edges it wants them as an image.
 * @property {(segments: number[], stroke: Stroke) => void} lines
 * @property {(points: number[], marker: Marker) => void} dots
 * @property {(text: string, x: number, y: number, lettering: Lettering) => void} text
 * @property {(image: HTMLCanvasElement, x: number, y: number, width: number, height: number) => void} image
 * @property {(x: number, y: number, width: number, height: number, draw: () => void) => void} within
 */
/** @typedef {{ ink: string, paper: string }} Theme */
/** @typedef {{ edge?: number, node?: number, layer?: Layer }} Hit */
/** @typedef {{ text: string, edges: number[], shares: number[] }} Answer  Why an edge is kept or not, and its detour. */

/** @typedef {{ sigma?: number, keep?: number, t: number, after?: number | null, own?: boolean }} Stop */
/** @typedef {{ scene: Scene | null, facts: Record<string, string> }} Frame  What the library gives for a stop. */
/** @typedef {{ signal?: AbortSignal, ahead?: boolean }} Asking  `ahead` is for a stop that nobody waits for. */
/**
 * @typedef {object} Source  What a host answers for one map.
 * @property {(stop: Stop, asking: Asking) => Promise<Frame>} frame
 * @property {(stop: Stop, edge: number) => Promise<Answer>} explain
 */
/** @typedef {{ name: "sigma" | "keep" | "t", title: string, help: string, stops: number[], step: number }} Control */

export {};
