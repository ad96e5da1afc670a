/** `Category:Subcategory/Class`, or `[Account]/Class` for a transfer. */
export function readCategory(text = ""): { category?: string; className?: string } {
  const slash = text.indexOf("/", text.startsWith("[") ? text.indexOf("]") : 0);
  const category = slash < 0 ? text : text.slice(0, slash).trim();
  return {
    category: category === "" || /^-*split-+$/i.test(category) ? undefined : category,
    className: slash < 0 ? undefined : text.slice(slash + 1).trim(),
  };
}
