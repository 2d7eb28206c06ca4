import { didYouMean, similarNames, unsupported, verificationError, type Source } from '../common/index.ts';
import type { ColumnExpression, EvaluationContext, Expression } from '../evaluation/index.ts';
import type { FieldView, IndexView } from '../store/index.ts';
import { SORTABLES } from '../types/index.ts';
import type { Field } from './tree.ts';

export function refuse(source: Source, message: string): never {
  throw verificationError([{ source, message }]);
}

/** For what a schema gives no type. It fits wherever some type would. */
export const UNTYPED = { type: 'null', isUntyped: true } as const;

/** The fields of the indices that a query searches. */
export class Scope {
  private readonly ids = new Map<string, number>();

  constructor(
    private readonly indices: readonly IndexView[],
    readonly context: EvaluationContext,
  ) {}

  /** An optional field that no index has is null. */
  field({ source, name, isOptional }: Field): Expression {
    const isUnknown = isOptional && this.viewsOf(name).length === 0;
    return isUnknown ? { kind: 'literal', source, type: 'null', value: null } : this.column(name, source);
  }

  column(name: string, source: Source): ColumnExpression {
    const views = this.viewsOf(name);
    if (views.length === 0) refuse(source, this.whyUnknown(name));
    this.checkOneType(name, source);
    const unbuilt = views.find(({ type, unsupportedMapping }) => unsupportedMapping || !SORTABLES.includes(type));
    if (unbuilt)
      throw unsupported(
        `${unbuilt.unsupportedMapping ?? `EQL on type [${unbuilt.mappingType}]`} on the field [${name}]`,
      );
    const id = this.ids.get(name) ?? this.ids.size;
    this.ids.set(name, id);
    return { kind: 'column', source, id, name, field: name, type: views[0].type };
  }

  /** EQL reads a text field through its one keyword sub-field. */
  exact(expression: Expression): Expression {
    if (expression.kind !== 'column' || expression.type !== 'text') return expression;
    const { name, source } = expression;
    const isExact = (view: FieldView): boolean =>
      view.name.startsWith(`${name}.`) && view.type === 'keyword' && view.mapping.normalizer === undefined;
    const [only, ...others] = new Set(this.allViews().flatMap((view) => (isExact(view) ? view.name : [])));
    if (only !== undefined && others.length === 0) return this.column(only, source);
    const cause = only
      ? `Multiple exact keyword candidates available for [${name}]`
      : `No keyword/multi-field defined exact matches for [${name}]`;
    return refuse(source, `cannot operate on field of data type [text]: ${cause}`);
  }

  /** EQL has no casts, and does not widen numbers. */
  private checkOneType(name: string, source: Source): void {
    const indicesByType = new Map<string, string[]>();
    for (const index of this.indices) {
      const type = index.fields.get(name)?.mappingType;
      if (type) indicesByType.set(type, [...(indicesByType.get(type) ?? []), index.name]);
    }
    if (indicesByType.size < 2) return;
    if ([...indicesByType.keys()].every((type) => type === 'date' || type === 'date_nanos'))
      throw unsupported(`EQL on the field [${name}], which is [date] in some indices and [date_nanos] in others,`);
    const places = [...indicesByType].map(([type, names]) => `[${type}] in [${names.join(', ')}]`).sort();
    const cause = `mapped as [${places.length}] incompatible types: ${places.join(', ')}`;
    refuse(source, `Cannot use field [${name}] due to ambiguities being ${cause}`);
  }

  private allViews(): FieldView[] {
    return this.indices.flatMap((index) => [...index.fields.values()]);
  }

  protected viewsOf(name: string): FieldView[] {
    if (
      this.indices.some(
        ({ objects, nested }) => objects.has(name) || [...nested].some((path) => `${name}.`.startsWith(`${path}.`)),
      )
    ) {
      throw unsupported(`EQL on the object or nested field [${name}]`);
    }
    return this.indices.flatMap((index) => index.fields.get(name) ?? []);
  }

  private whyUnknown(name: string): string {
    const names = [...new Set(this.allViews().map((view) => view.name))];
    return `Unknown column [${name}]${didYouMean(similarNames(name, names))}`;
  }
}
