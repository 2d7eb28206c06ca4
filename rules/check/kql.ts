import { isIP } from 'node:net';
import { readKql, type Kql, type KqlText } from '../../engine/index.ts';
import type { Fields } from '../schema/fields.ts';
import { error, findingsOfError, takenOnTrust, unknownField, type Finding, type Span } from './finding.ts';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** What a value must look like for Elasticsearch to search a field of that type for it. */
function fits(type: string, value: string): boolean {
  if (/^(long|integer|short|byte|double|unsigned_long|\w*float)$/.test(type)) return NUMBER.test(value);
  if (type === 'ip') return isIP(value.replace(/\/\d+$/, '')) !== 0;
  return type !== 'boolean' || /^(true|false)$/.test(value);
}

const writtenOf = (text: KqlText): string => ('quoted' in text ? text.quoted : text.words.join(' '));
const plainOf = (text: KqlText): string => writtenOf(text).replace(/\\(.)/g, '$1');
const hasWildcard = (text: KqlText): boolean => 'words' in text && /(?<!\\)\*/.test(writtenOf(text));
const spanOf = (text: KqlText): Span => ({
  offset: text.offset,
  text: 'quoted' in text ? `"${text.quoted}"` : writtenOf(text),
});

export function checkKql(query: string, fields: Fields): Finding[] {
  const seen = new Set<string>();

  const checkField = (field: KqlText, name: string): Finding[] => {
    const isKnown = fields.typesOf(name).length > 0 || fields.isObject(name) || fields.parentOfType(name, 'flattened');
    if (isKnown || hasWildcard(field) || name.startsWith('_') || seen.has(name)) return [];
    seen.add(name);
    const source = spanOf(field);
    return fields.trusts(name) ? takenOnTrust(name, source, fields) : [unknownField(name, source, fields, 'field')];
  };

  const checkValue = (value: KqlText, name: string | undefined): Finding[] => {
    const [source, text] = [spanOf(value), plainOf(value)];
    // Elasticsearch would take the operator for a word of the value.
    const operator = 'words' in value && value.words.length > 1 && value.words.find((it) => /^(and|or)$/i.test(it));
    if (operator) return [error('syntax', source, `syntax error: [${operator}] lacks a condition on one side`)];
    const types = name === undefined ? [] : fields.typesOf(name);
    if (types.length === 0 || text === '*' || types.some((type) => fits(type, text))) return [];
    return [error('invalid', source, `[${text}] is no value of [${name}], whose type is [${types.join(', ')}]`)];
  };

  /** `path` is that of the nested fields around it, and `outer` the field of a list of values. */
  const visit = (node: Kql, path: string, outer?: string): Finding[] => {
    if (node.kind === 'chain')
      return [node.first, ...node.rest.map((link) => link.query)].flatMap((it) => visit(it, path, outer));
    if (node.kind === 'not') return visit(node.query, path, outer);
    if (node.field && outer !== undefined)
      return [
        error('syntax', spanOf(node.field), `syntax error: the list of values of [${outer}] cannot name a field`),
      ];
    const name = node.field ? path + plainOf(node.field) : outer;
    const own = node.field && name !== undefined ? checkField(node.field, name) : [];
    if ('value' in node) return [...own, ...checkValue(node.value, name)];
    return [...own, ...(node.kind === 'nested' ? visit(node.query, `${name}.`) : visit(node.query, path, name))];
  };

  try {
    const tree = readKql(query);
    return tree ? visit(tree, '') : [];
  } catch (thrown) {
    return findingsOfError(thrown);
  }
}
