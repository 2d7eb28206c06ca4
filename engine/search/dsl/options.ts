// Parameters that several queries share.
import { dateFormat } from '../../types/index.ts';
import { checkRewrite } from '../fields/expansion.ts';
import { operandText, type FuzzyOptions } from '../fields/search-field.ts';
import { readFuzziness } from '../fuzziness.ts';
import { DEFAULT_MAX_EXPANSIONS } from '../match.ts';
import { fieldPatterns, type FieldPatterns } from '../shard.ts';
import type { Members } from './members.ts';

export function requiresAll(members: Members, name: string): boolean {
  const refusal = (text: string): string =>
    `No enum constant org.elasticsearch.index.query.Operator.${text.toUpperCase()}`;
  return members.choice(name, ['and', 'or'], refusal) === 'and';
}

/** The names of the options differ between queries in whether they start with `fuzzy_`. */
export function fuzzyOptions(members: Members, fuzziness: string, prefixed: readonly string[]): FuzzyOptions {
  const named = (option: string): string => (prefixed.includes(option) ? `fuzzy_${option}` : option);
  const requires = `[${members.query}] requires`;
  const rewrite = rewriteOption(members, named('rewrite'));
  return {
    edits: readFuzziness(fuzziness),
    prefixLength: members.whole(named('prefix_length'), 0, `${requires} prefix length to be non-negative.`) ?? 0,
    maxExpansions:
      members.whole(named('max_expansions'), 1, `${requires} maxExpansions to be positive.`) ?? DEFAULT_MAX_EXPANSIONS,
    transpositions: members.flag(named('transpositions')) ?? true,
    rewrite,
  };
}

export function rewriteOption(members: Members, name = 'rewrite'): string | undefined {
  const rewrite = members.text(name);
  if (rewrite !== undefined) members.onShard(() => checkRewrite(rewrite));
  return rewrite;
}

export function zoneOption(members: Members): string | undefined {
  const zone = members.text('time_zone');
  // Refuses an unknown zone, also where no date needs it.
  if (zone !== undefined) dateFormat('epoch_millis', { zone });
  return zone;
}

export function fieldsOption(members: Members): FieldPatterns | undefined {
  const fields = members.operands('fields').map(operandText);
  return fields.length > 0 ? fieldPatterns(fields) : undefined;
}
