/** An element. Strings among its children become text nodes, so nothing that a user types is ever markup. */
export function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

/** Aliases can make a few lines stand for millions, so only this many are drawn. */
const MOST_ROWS = 2000;

/** A value as rows, with a button for each key. `onKey` gets the key path. */
export function rowsOf(root, onKey) {
  let left = MOST_ROWS;
  const rows = (value, keys) => {
    const isCollection = Array.isArray(value) || (value && Object.getPrototypeOf(value) === Object.prototype);
    if (!isCollection || Object.keys(value).length === 0) return [textOf(value)];
    const shown = Object.entries(value).flatMap(([key, inner]) => {
      if (left-- <= 0) return [];
      const path = [...keys, key];
      const button = element('button', { onclick: () => onKey(path.join('.')) }, key);
      button.dataset.path = path.join('.');
      return element('div', {}, button, ': ', ...rows(inner, path));
    });
    return shown.length < Object.keys(value).length ? [...shown, element('div', {}, '…')] : shown;
  };
  return rows(root, []);
}

function textOf(value) {
  if (typeof value === 'function') return `function ${value.name}`;
  if (typeof value !== 'object' || value === null)
    return typeof value === 'string' ? JSON.stringify(value) : String(value);
  if (value instanceof URL || value instanceof Date) return `${value.constructor.name} ${value}`;
  return Array.isArray(value) ? '[]' : Object.getPrototypeOf(value) === Object.prototype ? '{}' : 'an instance';
}
