// Metadata fields, and the fields that can be asked only whether they have a value.
import { matchesWildcard } from '../../common/index.ts';
import type { Block } from '../../columns/index.ts';
import { type IndexView } from '../../store/index.ts';
import { fault } from '../faults.ts';
import { ALL, anyValue, NONE, type Query } from '../query.ts';
import { operandText, SearchField, type Operand, type PatternOptions } from './search-field.ts';

export class OpaqueField extends SearchField {
  override readonly takesText = false;

  constructor(
    name: string,
    typeName: string,
    private readonly block: Block,
    private readonly refusal: string,
  ) {
    super(name, typeName);
  }

  override exists(): Query {
    return anyValue(this.block, () => true);
  }

  override term(): Query {
    throw fault(this.refusal);
  }
}

export class IdField extends SearchField {
  constructor(private readonly index: IndexView) {
    super('_id', '_id');
  }

  override exists(): Query {
    return ALL;
  }

  override term(value: Operand): Query {
    return this.terms([value]);
  }

  override terms(values: readonly Operand[]): Query {
    const ids = new Set(values.map(operandText));
    return anyValue(this.index.metadata('_id'), (id: string) => ids.has(id));
  }
}

/** Every query on the name of the index takes `*` as a wildcard. */
export class IndexNameField extends SearchField {
  constructor(private readonly index: IndexView) {
    super('_index', '_index');
  }

  override exists(): Query {
    return ALL;
  }

  override term(value: Operand): Query {
    return this.wildcard(operandText(value), {});
  }

  override termInAnyCase(value: Operand): Query {
    return this.wildcard(operandText(value), { caseInsensitive: true });
  }

  override prefix(prefix: string, options: PatternOptions): Query {
    return this.wildcard(`${prefix}*`, options);
  }

  override wildcard(pattern: string, { caseInsensitive }: PatternOptions): Query {
    return matchesWildcard(caseInsensitive ? pattern.toLowerCase() : pattern, this.index.name) ? ALL : NONE;
  }
}
