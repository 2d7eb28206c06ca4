import type { ast } from '../syntax/index.ts';

export { fitsParts } from '../common/index.ts';

export function partsOf(column: ast.Name | ast.Pattern): readonly string[] {
  return column.kind === 'name' ? [column.name] : column.parts;
}
