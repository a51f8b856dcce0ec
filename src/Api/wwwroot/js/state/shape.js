// A blur by its numbers, as the option `shape` spells it.

/**
 * @typedef {object} Shape
 * @property {"disc" | "gaussian" | "line"} kind
 * @property {number} size In pixels: a disc's radius, a Gaussian's sigma, or a line's length.
 * @property {number} degrees Of a line, anticlockwise from the right.
 */

/** @param {string | undefined} text @returns {Shape | undefined} */
export function parseShape(text = "") {
  const [kind, size, degrees = 0] = text.split(/[:,]/);
  return kind === "disc" || kind === "gaussian" || kind === "line" ? { kind, size: Number(size), degrees: Number(degrees) } : undefined;
}

/** @param {Shape} shape */
export const spellShape = ({ kind, size, degrees }) => (kind === "line" ? `line:${size},${degrees}` : `${kind}:${size}`);
