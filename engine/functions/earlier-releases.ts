// How a function's signatures differed before the newest release.
import { dialectHas, isSince, type Since } from '../dialect/index.ts';
import { SPATIALS, type Types } from '../types/index.ts';
import type { CallSite, FunctionDefinition, SupportedFunction } from './definition.ts';

const COMPARISONS = '== != < <= > >=';

/** The types that some functions took only from a later release than their own. */
const LATER_SIGNATURES: readonly (readonly [Since, Types, string])[] = [
  ['8.17', ['date_nanos'], `${COMPARISONS} date_trunc greatest least min max values`],
  ['8.18', ['date_nanos'], '+ - in bucket date_diff date_extract date_format'],
  ['8.19', SPATIALS, 'values'],
  ['9.2', ['unsigned_long'], 'min max values sample'],
];

/** The first argument whose type the function does not take yet, or -1. */
export function prematureArgument({ name }: SupportedFunction, { args, dialect }: CallSite): number {
  const later = LATER_SIGNATURES.filter(
    ([since, , names]) => !isSince(dialect, since) && names.split(' ').includes(name),
  );
  return args.findIndex(({ type }) => later.some(([, types]) => types.includes(type)));
}

const ONCE_GAVE_TEXT = new Set(
  `to_lower to_upper trim ltrim rtrim reverse mv_min mv_max mv_first mv_last mv_dedupe mv_sort mv_slice mv_append
  coalesce case greatest least min max values top`.split(/\s+/),
);

/** 8.16 gives `text` for `text`, where later releases give `keyword`. */
export function withEarlierResult(definition: FunctionDefinition): FunctionDefinition {
  if (definition.kind === 'unsupported' || !ONCE_GAVE_TEXT.has(definition.name)) return definition;
  const { returns } = definition;
  return {
    ...definition,
    returns(call) {
      const type = typeof returns === 'function' ? returns(call) : returns;
      const string = call.args.find((argument) => argument.type === 'text' || argument.type === 'keyword');
      return type === 'keyword' && string && dialectHas(call.dialect, 'functions_give_text') ? string.type : type;
    },
  };
}
