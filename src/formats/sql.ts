/** A table's or column's name for SQL, in which any character stays text. */
export function sqlName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
