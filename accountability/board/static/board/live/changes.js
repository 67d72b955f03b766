// @ts-check
// Makes the next whole board from the last one and what the server says has changed.

/** @typedef {Record<string, any>} Fields */
/** @typedef {{ changed: Fields[], order: string[] | null }} RowChanges */

/** @type {Record<string, string>} */
const ROW_KEYS = { members: "id", units: "unit", crews: "id" };

/**
 * Throws if the changes do not fit this board.
 * @param {Fields} board
 * @param {{ fields: Fields, rows: Record<string, RowChanges> }} changes
 * @returns {Fields}
 */
export function withChanges(board, { fields, rows }) {
  const next = { ...board, ...fields };
  for (const [name, changes] of Object.entries(rows)) next[name] = changedRows(board[name], ROW_KEYS[name], changes);
  return next;
}

/**
 * @param {Fields[]} rows
 * @param {string} key
 * @param {RowChanges} changes
 */
function changedRows(rows, key, { changed, order }) {
  if (!key) throw new Error("The server changed a list that this page does not know.");
  const known = new Map(rows.map((row) => [row[key], row]));
  for (const row of changed) known.set(row[key], { ...known.get(row[key]), ...row });
  return (order ?? [...known.keys()]).map((id) => {
    if (!known.has(id)) throw new Error(`The server listed ${id}, of whom this page has no row.`);
    return known.get(id);
  });
}
