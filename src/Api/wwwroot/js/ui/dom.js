/**
 * The element that the page is known to have.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} within
 */
export function find(selector, type, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof type)) {
    throw new Error(`The page has no ${type.name} at ${selector}.`);
  }

  return found;
}

/** @param {string} selector @param {ParentNode} within */
export const element = (selector, within = document) => find(selector, HTMLElement, within);

/** A new copy of a template's element. @param {string} selector */
export const copyOf = (selector) => element("*", document.importNode(find(selector, HTMLTemplateElement).content, true));

/** Leaves the same text alone, so that a selection survives and a live region stays quiet. @param {Element} target @param {string} text */
export function setText(target, text) {
  if (target.textContent !== text) {
    target.textContent = text;
  }
}

/** Leaves the same value alone, which spares the browser its styling. @param {Element} target @param {string} name @param {string} value */
export function setAttribute(target, name, value) {
  if (target.getAttribute(name) !== value) {
    target.setAttribute(name, value);
  }
}

/**
 * Keeps a list's children in step with some entries. Each child lives as long as its entry, and so keeps its focus and pictures.
 * @template {{ id: string }} T
 * @param {HTMLElement} list
 * @param {(entry: T) => { root: HTMLElement, update: (entry: T) => void, dispose?: () => void }} create
 * @returns {(entries: T[]) => void}
 */
export function keyedList(list, create) {
  /** @type {Map<string, ReturnType<typeof create>>} */
  const items = new Map();
  return (entries) => {
    const ids = new Set(entries.map((entry) => entry.id));
    for (const [id, item] of items) {
      if (!ids.has(id)) {
        item.dispose?.();
        item.root.remove();
        items.delete(id);
      }
    }

    entries.forEach((entry, index) => {
      const item = items.get(entry.id) ?? create(entry);
      items.set(entry.id, item);
      if (list.children[index] !== item.root) {
        list.insertBefore(item.root, list.children[index] ?? null);
      }

      item.update(entry);
    });
  };
}
