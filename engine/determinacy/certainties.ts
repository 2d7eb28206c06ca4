import type { ColumnId } from '../columns/index.ts';
import { EXACT, PRECISIONS, type Certainty } from '../common/index.ts';
import { argumentsOf, type Expression } from '../evaluation/index.ts';
import { columnsOf, walk, type Plan, type PlanNode } from '../plan/index.ts';
import type { FieldView } from '../store/index.ts';

export const VOLATILE: Certainty = { precision: 'volatile' };

/** All in which judging with the data differs from judging without. */
export interface Evidence {
  /** Of a call, given those of its arguments. `column` holds the results of an aggregate. */
  ofCall(call: Expression, inputs: readonly Certainty[], column?: ColumnId): Certainty;
  ofMetadata(name: string): Certainty;
  /** Why rows may be kept, grouped or joined otherwise when such a value decides it. */
  whyUnsteady(certainty: Certainty): string | undefined;
  /** Of what is chosen by a value that is unsteady for this reason. */
  chosenBy(why: string): Certainty;
}

export function loosest(certainties: readonly Certainty[]): Certainty {
  const absoluteError = certainties.reduce((most, it) => Math.max(most, it.absoluteError ?? 0), 0);
  return {
    precision: PRECISIONS.findLast((precision) => certainties.some((it) => it.precision === precision)) ?? 'exact',
    isSet: certainties.some(({ isSet }) => isSet),
    needsTrial: certainties.some(({ needsTrial }) => needsTrial),
    wobbles: certainties.some(({ wobbles }) => wobbles),
    doubt: certainties.find(({ doubt }) => doubt !== undefined)?.doubt,
    ...(absoluteError > 0 && { absoluteError }),
  };
}

/** The last digit of a `scaled_float` depends on whether a release divides by the factor or multiplies by its inverse. */
function ofFields(fields: readonly (FieldView | undefined)[]): Certainty {
  const isScaled = fields.some((field) => field?.mappingType === 'scaled_float');
  return { precision: isScaled ? 'float' : 'exact', isSet: fields.some((field) => field?.isSet) };
}

/** How far correct servers may differ in each column of a plan. With data, ask about a column only once it has rows. */
export class Certainties {
  private readonly definitions = new Map<ColumnId, () => Certainty>();
  private readonly known = new Map<ColumnId, Certainty>();

  constructor(
    { root }: Plan,
    readonly evidence: Evidence,
  ) {
    for (const node of walk(root)) this.define(node);
  }

  of(id: ColumnId): Certainty {
    let certainty = this.known.get(id);
    if (!certainty) this.known.set(id, (certainty = this.definitions.get(id)?.() ?? EXACT));
    return certainty;
  }

  ofExpression(expression: Expression, column?: ColumnId): Certainty {
    if (expression.kind === 'column') return this.of(expression.id);
    if (expression.kind === 'literal') return EXACT;
    const inputs = argumentsOf(expression).map((argument) => this.ofExpression(argument));
    return this.evidence.ofCall(expression, inputs, column);
  }

  /** Says why, if correct servers may differ in which rows a node gives for the same input. */
  doubtAbout(node: PlanNode): string | undefined {
    const keys = (): Certainty[] => columnsOf(node).reads.map(({ id }) => this.of(id));
    const decidedBy = (deciding: readonly Certainty[]): string | undefined => {
      const why = deciding.map(this.evidence.whyUnsteady).find((reason) => reason !== undefined);
      return why && `[${node.source.text}] depends on ${why}`;
    };
    switch (node.kind) {
      case 'sample':
        return 'SAMPLE chooses rows at random';
      case 'unanalysed':
        return node.reason;
      case 'where':
        return decidedBy([this.ofExpression(node.condition)]);
      case 'limit by':
        return decidedBy(node.keys.map((key) => this.ofExpression(key)));
      case 'fuse':
        return decidedBy(node.keys.map(({ id }) => this.of(id)));
      case 'mmr':
        return 'MMR chooses rows by their order and by the last digits of floats';
      case 'mv_expand':
        return decidedBy(keys().map((key) => ({ ...key, wobbles: false })));
      case 'stats':
      case 'inline stats':
      case 'series':
      case 'join':
        return decidedBy(keys());
      case 'from':
      case 'one row':
      case 'no rows':
      case 'union':
      case 'eval':
      case 'sort':
      case 'limit':
      case 'series info':
      case 'in subquery':
      case 'extract':
      case 'enrich':
        return undefined;
    }
  }

  /** Of a value that is computed from the rows, or looked up by the key, that `chooser` picks. */
  private chosen(certainty: Certainty, chooser: Certainty | undefined): Certainty {
    const why = chooser && this.evidence.whyUnsteady(chooser);
    if (why) return loosest([certainty, this.evidence.chosenBy(why)]);
    return chooser?.needsTrial || chooser?.precision === 'float' ? { ...certainty, needsTrial: true } : certainty;
  }

  private define(node: PlanNode): void {
    const define = ({ id }: { id: ColumnId }, certainty: () => Certainty): void =>
      void this.definitions.set(id, certainty);
    switch (node.kind) {
      case 'from':
        for (const load of node.loads) {
          define(load.column, () =>
            'field' in load
              ? loosest([
                  ofFields(node.indices.map(({ fields }) => fields.get(load.field))),
                  { ...EXACT, isSet: load.fromSource },
                ])
              : this.evidence.ofMetadata(load.metadata),
          );
        }
        return;
      case 'join':
        for (const { column, field } of node.loads) define(column, () => ofFields([node.index?.fields.get(field)]));
        return;
      case 'enrich':
        // The values of several matching documents come in the order of the enrich index.
        for (const { column } of node.loads)
          define(column, () => this.chosen({ ...EXACT, isSet: true }, node.key && this.of(node.key.id)));
        return;
      case 'eval':
        for (const { column, value } of node.assignments)
          define(column, () => (column.isVolatile ? VOLATILE : this.ofExpression(value)));
        return;
      case 'where':
        if (node.score) define(node.score.output, () => VOLATILE);
        return;
      case 'extract':
        for (const column of node.columns) define(column, () => this.ofExpression(node.input));
        return;
      case 'mv_expand':
        return define(node.output, () => ({ ...this.of(node.input.id), isSet: false }));
      case 'union':
        return node.columns.forEach((column, i) =>
          define(column, () => loosest(node.outputs.map((output) => this.of(output[i].id)))),
        );
      case 'stats':
      case 'inline stats':
        for (const { input, output } of node.keys) define(output, () => ({ ...this.of(input.id), isSet: false }));
        for (const { column, call, where } of node.aggregates)
          define(column, () => this.chosen(this.ofExpression(call, column.id), where && this.ofExpression(where)));
        // A row in several groups has their results in any order.
        for (const { column, value } of node.kind === 'inline stats' ? node.assignments : [])
          define(column, () => loosest([this.ofExpression(value), { ...EXACT, isSet: node.keys.length > 0 }]));
        return;
      case 'series':
        for (const { column, call } of node.aggregates) define(column, () => this.ofExpression(call, column.id));
        return;
      case 'series info':
        for (const column of node.columns) define(column, () => ({ ...EXACT, isSet: true }));
        return;
      case 'in subquery':
        return define(node.column, () =>
          this.chosen(EXACT, loosest([this.ofExpression(node.subject), this.of(node.list.id)])),
        );
      case 'fuse':
        // A rank depends on ties, and a score on the shards.
        define(node.score.output, () => VOLATILE);
        for (const { input, output, takesAll } of node.merged)
          define(output, () => loosest([this.of(input.id), { ...EXACT, isSet: takesAll }]));
        return;
      case 'one row':
      case 'no rows':
      case 'sort':
      case 'limit':
      case 'limit by':
      case 'mmr':
      case 'sample':
      case 'unanalysed':
        return;
    }
  }
}
