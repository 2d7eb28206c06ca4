export { parseDocument } from './document-parser.ts';
export { IGNORED_COLUMN, type ColumnSpec, type Leaf } from './leaf.ts';
export { Mapping, type MappingNode, type ObjectNode } from './mapping.ts';
export { joinPath, overlayMappings } from './merge.ts';
export { normalizerOf } from './normalizers.ts';
export { fieldKind } from './field-kinds.ts';
export { ParsedDocument } from './parsed-document.ts';
export { readLeaf, TOO_LONG } from './read-leaf.ts';
