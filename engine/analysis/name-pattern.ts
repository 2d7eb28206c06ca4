import type { ast } from '../syntax/index.ts';

/** Whether a name fits a pattern, given as the literal parts between its wildcards. */
export function fitsParts(name: string, parts: readonly string[]): boolean {
  if (parts.length === 1) return name === parts[0];
  const last = parts[parts.length - 1];
  if (!name.startsWith(parts[0]) || !name.endsWith(last)) return false;
  let position = parts[0].length;
  for (const part of parts.slice(1, -1)) {
    const found = name.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return position <= name.length - last.length;
}

export function partsOf(column: ast.Name | ast.Pattern): readonly string[] {
  return column.kind === 'name' ? [column.name] : column.parts;
}
