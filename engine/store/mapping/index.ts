export { parseDocument, type ParsedDocument } from './document-parser.ts';
export { IGNORED_COLUMN, type ColumnSpec, type Leaf } from './leaf.ts';
export { Mapping } from './mapping.ts';
export { overlayMappings } from './merge.ts';
export { normalizerOf } from './normalizers.ts';
export { fieldKind } from './field-kinds.ts';
