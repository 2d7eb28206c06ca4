import { withInnerSteps, type Plan, type Step } from '../../analysis/index.ts';
import type { ColumnId } from '../../columns/index.ts';
import { EXACT, PRECISIONS, type Certainty, type Precision } from '../../common/index.ts';
import { argumentsOf, isCallOf, type Expression } from '../../evaluation/index.ts';
import type { FieldView } from '../../store/index.ts';

export interface Sureness extends Certainty {
  /** It was computed from the clock or from a rounded value. Only a run with others shows whether that matters. */
  readonly needsTrial?: boolean;
}

const VOLATILE: Sureness = { precision: 'volatile' };

export function isLoose({ precision }: Certainty): boolean {
  return precision === 'approximate' || precision === 'volatile';
}

function loosest(a: Precision, b: Precision): Precision {
  return PRECISIONS.indexOf(a) > PRECISIONS.indexOf(b) ? a : b;
}

function either(a: Sureness, b: Sureness): Sureness {
  return {
    precision: loosest(a.precision, b.precision),
    isSet: a.isSet || b.isSet,
    absoluteError: Math.max(a.absoluteError ?? 0, b.absoluteError ?? 0),
    needsTrial: a.needsTrial || b.needsTrial,
  };
}

/** The last digit of a `scaled_float` depends on whether a release divides by the factor or multiplies by its inverse. */
function ofFields(fields: readonly (FieldView | undefined)[]): Sureness {
  const isScaled = fields.some((field) => field?.mappingType === 'scaled_float');
  return { precision: isScaled ? 'float' : 'exact', isSet: fields.some((field) => field?.isSet) };
}

/** How sure the values of each column of a plan are. Ask about a column only once it has rows. */
export class Certainties {
  private readonly definitions = new Map<ColumnId, () => Sureness>();
  private readonly known = new Map<ColumnId, Sureness>();
  private readonly observed = new Map<ColumnId, Certainty>();

  constructor({ steps }: Plan) {
    for (const step of withInnerSteps(steps)) this.define(step);
  }

  /** Notes what an aggregate says of its own results. */
  observe(id: ColumnId, certainty: Certainty): void {
    this.observed.set(id, certainty);
  }

  of(id: ColumnId): Sureness {
    let sureness = this.known.get(id);
    if (!sureness) this.known.set(id, (sureness = this.definitions.get(id)?.() ?? EXACT));
    return sureness;
  }

  ofExpression(expression: Expression): Sureness {
    if (expression.kind === 'column') return this.of(expression.id);
    if (isCallOf(expression, 'now')) return { ...EXACT, needsTrial: true };
    const { precision = 'exact', valueOrder } = 'definition' in expression ? expression.definition : {};
    return this.computed(expression, argumentsOf(expression), { precision, isSet: valueOrder === 'freed' });
  }

  private computed(result: Expression, inputs: readonly Expression[], own: Certainty): Sureness {
    const valueOrder = 'definition' in result ? result.definition.valueOrder : undefined;
    const given = inputs.map((input) => this.ofExpression(input));
    const hasSet = given.some(({ isSet }) => isSet);
    if (given.some(isLoose) || (hasSet && valueOrder === 'read')) return VOLATILE;
    const isRounded = given.some(({ precision }) => precision === 'float');
    const precision = loosest(own.precision, isRounded ? 'float' : 'exact');
    return {
      ...own,
      precision: precision === 'float' && !/double|point|shape/.test(result.type) ? 'exact' : precision,
      isSet: own.isSet || (hasSet && valueOrder !== 'ignored'),
      needsTrial: isRounded || given.some(({ needsTrial }) => needsTrial),
    };
  }

  private define(step: Step): void {
    const define = ({ id }: { id: ColumnId }, sureness: () => Sureness): void =>
      void this.definitions.set(id, sureness);
    switch (step.kind) {
      case 'from':
        for (const load of step.loads) {
          if ('field' in load)
            define(load.column, () => ofFields(step.indices.map(({ fields }) => fields.get(load.field))));
        }
        return;
      case 'join':
        for (const { column, field } of step.loads) define(column, () => ofFields([step.index.fields.get(field)]));
        return;
      case 'enrich':
        for (const { column } of step.loads) define(column, () => ({ ...EXACT, isSet: true }));
        return;
      case 'eval':
        for (const { column, value } of step.assignments)
          define(column, () => (column.isVolatile ? VOLATILE : this.ofExpression(value)));
        return;
      case 'where':
        if (step.score) define(step.score.output, () => VOLATILE);
        return;
      case 'extract':
        for (const column of step.columns) define(column, () => this.ofExpression(step.input));
        return;
      case 'mv_expand':
        return define(step.output, () => ({ ...this.of(step.input.id), isSet: false }));
      case 'fork':
        return step.columns.forEach((column, i) =>
          define(column, () => step.branches.map(({ output }) => this.of(output[i].id)).reduce(either)),
        );
      case 'stats':
      case 'inline stats':
        for (const { input, output } of step.keys) define(output, () => ({ ...this.of(input.id), isSet: false }));
        for (const { column, call, where } of step.aggregates) {
          define(column, () =>
            this.computed(call, where ? [...call.args, where] : call.args, this.observed.get(column.id) ?? EXACT),
          );
        }
    }
  }
}
