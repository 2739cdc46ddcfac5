// The page's elements, by their ids.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** The same for a field, a menu or a button. @param {string} id */
export const control = (id) => /** @type {HTMLInputElement} */ (byId(id));
