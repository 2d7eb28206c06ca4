import type { Since } from '../../dialect/index.ts';
import { responseName, SIGNED_NUMBERS, STRINGS, type Types } from '../../types/index.ts';
import type { FunctionDefinition, Parameter, SearchFunction } from '../definition.ts';
import { checkQueryFitsField, checkSearch } from './checks.ts';
import {
  KNN_OPTIONS,
  KQL_OPTIONS,
  MATCH_OPTIONS,
  MATCH_PHRASE_OPTIONS,
  QSTR_OPTIONS,
  type OptionTypes,
} from './options.ts';

export { optionsAsJson } from './options.ts';

const listed = (types: Types): Pick<Parameter, 'types' | 'expects'> => ({
  types,
  expects: types.map(responseName).join(', '),
});

const NOT_STRINGS: Types = [
  'boolean',
  'datetime',
  'date_nanos',
  'double',
  'integer',
  'ip',
  'long',
  'unsigned_long',
  'version',
];

const MATCH_PARAMETERS: readonly Parameter[] = [
  { name: 'field', ...listed([...STRINGS, ...NOT_STRINGS]) },
  { name: 'query', ...listed(['keyword', ...NOT_STRINGS]), constant: true },
];

function search(
  name: string,
  since: Since,
  description: string,
  parameters: readonly Parameter[],
  options?: OptionTypes,
): SearchFunction {
  return {
    kind: 'search',
    name,
    since,
    description,
    parameters,
    takesOptions: options !== undefined,
    arityMessage: () => options && `expects ${parameters.length === 1 ? 'one or two' : 'two or three'} arguments`,
    check: (call) =>
      checkSearch(call, parameters, options) ??
      (parameters === MATCH_PARAMETERS ? checkQueryFitsField(call) : undefined),
    returns: 'boolean',
  };
}

const KQL_PARAMETERS: readonly Parameter[] = [{ name: 'query', types: STRINGS, expects: 'string', constant: true }];
const KQL = 'Whether a document matches a query in the Kibana Query Language.';

export const searchFamily: readonly FunctionDefinition[] = [
  search(':', '8.17', 'Whether a field matches a query: MATCH without options.', MATCH_PARAMETERS),
  search(
    'match',
    '8.17',
    'Whether a field has any of the words of a query, or a value equal to it.',
    MATCH_PARAMETERS,
    MATCH_OPTIONS,
  ),
  search(
    'match_phrase',
    '8.19',
    'Whether a field has the words of a query, in their order.',
    [
      { name: 'field', ...listed(STRINGS) },
      { name: 'query', ...listed(['keyword']), constant: true },
    ],
    MATCH_PHRASE_OPTIONS,
  ),
  search(
    'qstr',
    '8.17',
    "Whether a document matches a query in Lucene's query string syntax.",
    [{ name: 'query', ...listed(STRINGS), constant: true }],
    QSTR_OPTIONS,
  ),
  search('kql', '8.18', KQL, KQL_PARAMETERS),
  search('kql', '9.3', KQL, KQL_PARAMETERS, KQL_OPTIONS),
  search(
    'knn',
    '9.2',
    'Whether a vector is among the nearest to a query vector.',
    [
      { name: 'field', ...listed(['dense_vector']) },
      {
        name: 'query',
        types: ['dense_vector', 'keyword', ...SIGNED_NUMBERS],
        expects: 'dense_vector',
        constant: true,
      },
    ],
    KNN_OPTIONS,
  ),
  {
    kind: 'unsupported',
    name: 'score',
    since: '9.3',
    description: 'The score that a full-text function gives a document.',
  },
];
