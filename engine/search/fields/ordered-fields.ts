// Numbers, dates, addresses and booleans, and ranges of them.
import type { Block } from '../../columns/index.ts';
import { unsupported } from '../../common/index.ts';
import { textOf, type FieldView } from '../../store/index.ts';
import type { Scalar } from '../../types/index.ts';
import { fault } from '../faults.ts';
import { anyValue, NONE, type Query } from '../query.ts';
import { termIndexOf } from '../text/term-index.ts';
import { between, type Scale } from './scales.ts';
import { isWithin, operandText, SearchField, type Interval, type Operand, type Range } from './search-field.ts';
import { isIndexed, requireSearchable } from './storage.ts';
import { WHOLE_VALUES } from './string-field.ts';

export class OrderedField extends SearchField {
  constructor(
    protected readonly field: FieldView,
    protected readonly block: Block,
    protected readonly scale: Scale,
  ) {
    super(field.name, textOf(field.mapping.type));
  }

  override exists(): Query {
    return anyValue(this.block, () => true);
  }

  override term(value: Operand): Query {
    requireSearchable(this.field);
    const interval = this.scale.equalTo(value);
    return interval ? this.overlapping(interval) : NONE;
  }

  /** Unlike a lone term, a whole number in a list must be in the range of an indexed field. */
  override terms(values: readonly Operand[]): Query {
    if (isIndexed(this.field) && /^(byte|short|integer|long)$/.test(this.typeName)) {
      for (const value of values.filter((it) => Number.isInteger(Number(it)))) this.scale.within(between(value));
    }
    return super.terms(values);
  }

  override range(range: Range): Query {
    requireSearchable(this.field);
    return this.overlapping(this.scale.within(range));
  }

  protected overlapping(interval: Interval<Scalar>): Query {
    return anyValue(this.block, (value) => this.has(interval, value));
  }

  protected has(interval: Interval<Scalar>, value: Scalar): boolean {
    return isWithin(interval, value, (a, b) => this.scale.compare(a, b));
  }
}

/** Booleans are indexed as terms, so the rarer value scores higher. */
export class BooleanField extends OrderedField {
  override term(value: Operand): Query {
    const unscored = super.term(value);
    if (!isIndexed(this.field)) return unscored;
    const index = termIndexOf(this.block, { ...WHOLE_VALUES, terms: (flag) => [flag ? 'true' : 'false'] });
    return { kind: 'term', index, term: operandText(value) };
  }

  override termInAnyCase(value: Operand): Query {
    return this.term(value);
  }
}

export class RangeField extends OrderedField {
  override term(value: Operand): Query {
    return this.range(between(value));
  }

  override range(range: Range): Query {
    requireSearchable(this.field);
    const { lower, upper } = this.scale.within(range);
    for (const bound of /^(integer|long)_/.test(this.typeName) ? [range.lower, range.upper] : []) {
      if (bound && !Number.isInteger(Number(bound.value)))
        throw fault(`Value [${operandText(bound.value)}] has a decimal part`);
    }
    if (lower && upper && this.scale.compare(lower.value, upper.value) > 0) {
      throw fault(
        `Range query \`from\` value (${String(lower.value as Operand)}) is greater than \`to\` value (${String(upper.value as Operand)})`,
      );
    }
    const relations = {
      intersects: (least: Scalar, greatest: Scalar) => this.has({ upper }, least) && this.has({ lower }, greatest),
      within: (least: Scalar, greatest: Scalar) => this.has({ lower }, least) && this.has({ upper }, greatest),
      contains: (least: Scalar, greatest: Scalar) => {
        if (!lower?.isIncluded || !upper?.isIncluded) throw unsupported('relation [contains] without [gte] and [lte]');
        return this.has(between(least, greatest), lower.value) && this.has(between(least, greatest), upper.value);
      },
    };
    const isRelated = relations[range.relation ?? 'intersects'];
    const accepts = (document: number): boolean =>
      this.block.list(document).some((least, i, bounds) => i % 2 === 0 && isRelated(least, bounds[i + 1]));
    return { kind: 'documents', accepts };
  }
}
