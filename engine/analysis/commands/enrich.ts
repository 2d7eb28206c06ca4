import { didYouMean, similarNames } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import type { EnrichView, FieldView } from '../../store/index.ts';
import type { ast } from '../../syntax/index.ts';
import { compareNatively } from '../../types/index.ts';
import { UNTYPED, upperName, type Analysis } from '../analysis.ts';
import { takeOnTrust } from '../untyped.ts';
import type { Column, FieldLoad } from '../../plan/index.ts';

const GEO_KEYS = ['geo_point', 'geo_shape'];
const PLAIN_KEYS = ['keyword', 'text', 'ip', 'long', 'integer', 'float', 'double', 'datetime'];

function findKey(analysis: Analysis, command: ast.Enrich, policy: EnrichView): Column | undefined {
  const name = command.on ?? { kind: 'name', name: policy.matchField.name, source: command.source };
  const key = analysis.findUsable(name);
  const allowed = policy.type === 'geo_match' ? GEO_KEYS : PLAIN_KEYS;
  const takesNull = key?.type === 'null' && dialectHas(analysis.context.dialect, 'null_as_join_key');
  if (!key || key.isUntyped || takesNull || allowed.includes(key.type)) return key;
  const rule = `only [${allowed.join(', ')}] allowed for type [${policy.type}]`;
  return analysis.fail(
    name.source,
    `Unsupported type [${upperName(key.type)}] for enrich matching field [${key.name}]; ${rule}`,
  );
}

function load(analysis: Analysis, field: FieldView, name: string): FieldLoad {
  const message = `Cannot use field [${name}] with unsupported type [${field.mappingType}]`;
  const unusable = field.type === 'unsupported' ? { message, originalTypes: [field.mappingType] } : undefined;
  return { column: analysis.newColumn(name, field.type, { unusable }), field: field.name };
}

function chosenFields(analysis: Analysis, command: ast.Enrich, policy: EnrichView): FieldLoad[] {
  const { enrichFields, matchField } = policy;
  if (command.with.length === 0) {
    return enrichFields
      .toSorted((a, b) => compareNatively(a.name, b.name))
      .map((field) => load(analysis, field, field.name));
  }
  const fields = [...enrichFields, matchField];
  return command.with.flatMap(({ from, to }) => {
    const field = fields.find(({ name }) => name === from.name);
    if (field) return [load(analysis, field, to)];
    const hint = didYouMean(similarNames(from.name, [...new Set(fields.map(({ name }) => name))]));
    analysis.fail(from.source, `Enrich field [${from.name}] not found in enrich policy [${policy.name}]${hint}`);
    return [];
  });
}

/** A policy that is taken on trust may add any field, also in the place of one that is taken on trust itself. */
function enrichOnTrust(analysis: Analysis, { source, on, with: renamings }: ast.Enrich): void {
  const key = on && analysis.findUsable(on);
  const { scope, loaded } = analysis;
  const loads = renamings.map(({ from, to }) => ({ column: analysis.newColumn(to, UNTYPED), field: from.name }));
  analysis.add(loads.map(({ column }) => column));
  if (loads.length === 0) scope.columns = scope.columns.filter((column) => !(column.isUntyped && loaded.has(column)));
  analysis.push({ kind: 'enrich', source, key, loads: loads.length > 0 ? loads : takeOnTrust(analysis) });
}

export function analyzeEnrich(analysis: Analysis, command: ast.Enrich): void {
  const { name, source } = command.policy;
  const policy = analysis.schema.catalog.enrichPolicy(name);
  if (!policy) {
    const hint = didYouMean(similarNames(name, analysis.schema.catalog.enrichPolicyNames()));
    if (!analysis.schema.trusts) analysis.fail(source, `cannot find enrich policy [${name}]${hint}`);
    return analysis.isStopped ? undefined : enrichOnTrust(analysis, command);
  }
  if (command.mode === 'remote') {
    if (analysis.scope.done.some(({ kind }) => kind === 'stats')) {
      analysis.refuse(command.source, "ENRICH with remote policy can't be executed after STATS");
    }
    if (analysis.scope.done.some((earlier) => earlier.kind === 'enrich' && earlier.mode === 'coordinator')) {
      const message = "ENRICH with remote policy can't be executed after another ENRICH with coordinator policy";
      analysis.refuse(command.source, message);
    }
  }
  const key = findKey(analysis, command, policy);
  const loads = chosenFields(analysis, command, policy);
  if (!key) return;
  analysis.add(loads.map(({ column }) => column));
  analysis.push({ kind: 'enrich', source: command.source, policy, key, loads });
}
