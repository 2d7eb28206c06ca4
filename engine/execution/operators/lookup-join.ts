import type { NodeOf } from '../../plan/index.ts';
import { blockOf, Page, type Block, type ColumnId } from '../../columns/index.ts';
import { JavaException, Lease, unsupported } from '../../common/index.ts';
import { dialectHas } from '../../dialect/index.ts';
import { columnsUsed } from '../../evaluation/index.ts';
import type { FieldView } from '../../store/index.ts';
import { SIGNED_NUMBERS, type DataType, type Scalar } from '../../types/index.ts';
import { Groups } from '../grouping/groups.ts';
import { rowRange, spread } from '../rows.ts';
import { PAGE_ROWS, type Operator, type Run } from '../run.ts';
import { loadField } from '../load-field.ts';
import { filteredDocuments, narrowed, type Candidates } from './join-conditions.ts';

/** A row whose key has several values matches nothing, like one whose key is null. */
function withoutLists(block: Block): Block {
  if (!block.offsets) return block;
  const slots = rowRange(0, block.length).map((row) => (block.count(row) === 1 ? block.firstSlot(row) : -1));
  return block.takeSingles(slots);
}

/** A number as the lookup field would hold it, or null if the field cannot. */
function asNumberOf({ type, mappingType }: FieldView, value: Scalar): Scalar | null {
  if (type === 'double') return mappingType === 'float' ? Math.fround(Number(value)) : Number(value);
  if (typeof value === 'number' && !Number.isInteger(value)) return null;
  const whole = BigInt(value as number | bigint);
  if (BigInt.asIntN(type === 'long' ? 64 : 32, whole) !== whole) return null;
  return type === 'long' ? whole : Number(whole);
}

function asKeysOf(field: FieldView, keys: Block, type: DataType): Block {
  const singles = withoutLists(keys);
  if (!SIGNED_NUMBERS.includes(type) || (type === field.type && field.mappingType !== 'float')) return singles;
  const converted = Array.from({ length: keys.length }, (_, row) =>
    singles.count(row) ? asNumberOf(field, singles.at(row)) : null,
  );
  return blockOf(field.type, converted);
}

/** The documents of each group, ascending: those of group g stand from `starts[g]` up to `starts[g + 1]`. */
function documentsByGroup(
  keys: readonly Block[],
  groups: Int32Array,
  count: number,
  allowed: Int32Array,
): { starts: Int32Array; documents: Int32Array } {
  const findable = allowed.filter((document) => keys.every((key) => key.count(document) > 0));
  const starts = new Int32Array(count + 1);
  for (const document of findable) starts[groups[document] + 1]++;
  for (let group = 0; group < count; group++) starts[group + 1] += starts[group];
  const documents = new Int32Array(findable.length);
  const next = starts.slice();
  for (const document of findable) documents[next[groups[document]]++] = document;
  return { starts, documents };
}

/** 8.19 is silent about them. */
function warnOfLists({ keys, comparisons, source }: NodeOf<'join'>, page: Page, { context }: Run): void {
  if (!dialectHas(context.dialect, 'lookup_join_multivalue_warning')) return;
  const ids = [...keys.map(({ left }) => left.id), ...comparisons.flatMap(columnsUsed)];
  const blocks = ids.flatMap((id) => page.blocks.get(id) ?? []);
  for (let row = 0; row < page.length; row++) {
    if (blocks.every((block) => block.count(row) <= 1)) continue;
    context.warnings.addFailure(source, JavaException.illegalArgument, 'LOOKUP JOIN encountered multi-value');
  }
}

/** A row is repeated for each document that matches it, and gets nulls if none does. */
export function lookupJoin(node: NodeOf<'join'>, run: Run, needed: ReadonlySet<ColumnId>): Operator {
  const { index, keys, comparisons, filters, loads } = node;
  if (!index) throw new Error('The lookup index was taken on trust');
  const fields = keys.map(({ field }) => index.fields.get(field) as FieldView);
  const normalized = fields.find(({ mapping }) => mapping.normalizer !== undefined);
  if (normalized) throw unsupported(`LOOKUP JOIN on the field [${normalized.name}], which has a normalizer,`);

  return function* (input) {
    const copies = new Lease(run.context.budget);
    const groups = new Groups(
      fields.map(({ type }) => type),
      run.context.budget,
    );
    const lookupKeys = fields.map(({ name, type }) => withoutLists(loadField(index, name, type)));
    const lookup = new Page(
      index.length,
      new Map(loads.map(({ column, field }) => [column.id, loadField(index, field, column.type)])),
    );
    const { starts, documents } = documentsByGroup(
      lookupKeys,
      groups.assign(lookupKeys, index.length).groups,
      groups.count,
      filteredDocuments(filters, index, lookup, run.context),
    );

    for (const given of input) {
      if (given.length === 0) {
        yield given;
        continue;
      }
      warnOfLists(node, given, run);
      const pageKeys = keys.map(({ left }, i) => asKeysOf(fields[i], given.block(left.id), left.type));
      const found = groups.assign(pageKeys, given.length).groups;
      // A group that the lookup index lacks has an empty range.
      const startAt = (offset: number): Int32Array =>
        found.map((group) => starts[Math.min(group + offset, starts.length - 1)]);
      const page = run.tracker?.ranks.beforeSpreading(given.only(needed), true) ?? given.only(needed);
      const all: Candidates = { starts: startAt(0), ends: startAt(1), documents };
      const matching = comparisons.length > 0 ? narrowed(all, comparisons, [given, lookup], run.context) : all;
      for (const { rows, members } of spread(matching.starts, matching.ends, PAGE_ROWS)) {
        const isWhole = rows.length === page.length && rows[0] === 0 && rows.every((row, i) => row === i);
        const matched = lookup.take(
          members.map((member) => (member < 0 ? -1 : matching.documents[member])),
          copies,
        );
        yield (isWhole ? page : page.take(rows, copies)).with(matched.blocks);
        copies.release();
      }
    }
  };
}
