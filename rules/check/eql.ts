import { diagnoseEql, NEWEST_RELEASE, NO_SCHEMA, type eql } from '../../engine/index.ts';
import type { Fields } from '../schema/fields.ts';
import { error, takenOnTrust, unchecked, unknownField, warning, type Finding } from './finding.ts';
import { likePercent } from './warnings/like-percent.ts';

/** A rule may name others in their place. */
const IMPLIED_FIELDS = ['@timestamp', 'event.category'];

function descendantsOf(node: eql.Expression): eql.Expression[] {
  return 'args' in node ? [node, ...node.args.flatMap(descendantsOf)] : [node];
}

function nodesOf(query: eql.Query): eql.Expression[] {
  const parts = query.kind === 'events' ? [query] : [...query.steps, ...(query.until ? [query.until] : [])];
  const keys = [query, ...parts].flatMap((part) => ('keys' in part ? part.keys : []));
  return [...keys, ...parts.map(({ condition }) => condition)].flatMap(descendantsOf);
}

/** The fields of the schema that the text may name. A text field is read through its sub-fields. */
function namesIn(text: string, fields: Fields): Set<string> {
  const quoted = text.match(/[\w@.]*(?:`[^`\n]+`[\w@.]*)+/g)?.map((name) => name.replaceAll('`', '')) ?? [];
  const names = [...new Set([...(text.match(/[\w@.]+/g) ?? []), ...quoted])];
  const texts = names.filter((name) => fields.typesOf(name).some((type) => type.endsWith('text')));
  return new Set([...names, ...texts.flatMap((name) => fields.namesThat((it) => it.startsWith(`${name}.`)))]);
}

/** EQL takes the constant for its text, where ES|QL refuses it. */
function mismatchedTypes(node: eql.Expression, fields: Fields): Finding[] {
  if (node.kind !== 'operation' || !/^([=!<>]=|[<>]|in)$/.test(node.name)) return [];
  const field = node.args.find((it) => it.kind === 'field');
  const isNoString = (it: eql.Expression): boolean =>
    it.kind === 'number' || (it.kind === 'literal' && typeof it.value === 'boolean');
  const value = node.args.find(isNoString)?.source.text;
  const types = field ? fields.typesOf(field.name) : [];
  if (!field || value === undefined || types.length === 0 || !types.every((type) => /keyword|wildcard/.test(type)))
    return [];
  const message = `[${field.name}] is a keyword, and is compared with the text "${value}"`;
  return [warning('mismatched-type', node.source, message, 'if that is meant, write it in quotes')];
}

export function checkEql(text: string, fields: Fields): Finding[] {
  const indices = fields.isEmpty ? [] : fields.indicesWith(namesIn(text, fields), NEWEST_RELEASE);
  const catalog = { ...NO_SCHEMA.catalog, resolve: () => ({ indices, missing: [] }) };
  const isUntypable = (name: string): boolean =>
    fields.isObject(name) ||
    fields.typesOf(name).length > 0 ||
    ['nested', 'flattened'].some((type) => fields.parentOfType(name, type));
  const isImplied = (name: string): boolean => IMPLIED_FIELDS.includes(name) && !text.includes(name);
  const trusts = (name: string): boolean => isImplied(name) || isUntypable(name) || fields.trusts(name);
  const { query, problems, unsupported, trusted } = diagnoseEql(text, { catalog, trusts }, { dialect: NEWEST_RELEASE });

  const seen = new Set<string>();
  const isFirst = (name: string): boolean => seen.size < seen.add(name).size;
  const errors = problems.flatMap(({ source, message }) => {
    const name = /^Unknown column \[(.*?)\](?:,|$)/.exec(message)?.[1];
    if (name !== undefined) return isFirst(name) ? unknownField(name, source, fields) : [];
    return error(
      !query ? 'syntax' : message.startsWith('Unknown function') ? 'unknown-function' : 'invalid',
      source,
      message,
    );
  });
  const nodes = query ? nodesOf(query) : [];
  const patterns = nodes.flatMap((node) =>
    node.kind === 'operation' && node.name.startsWith('like') ? node.args.slice(1) : [],
  );
  return [
    ...errors,
    ...unsupported.map(({ source, message }) => unchecked(source, message)),
    ...trusted.flatMap(({ name, source }) =>
      !isUntypable(name) && isFirst(name) ? takenOnTrust(name, source, fields) : [],
    ),
    ...nodes.flatMap((node) => mismatchedTypes(node, fields)),
    ...patterns.flatMap((it) => (it.kind === 'literal' ? likePercent(String(it.value), it.source) : [])),
  ];
}
