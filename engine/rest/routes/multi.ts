// Many reads in one request. Each is answered by its own route, and fails alone.
import { ElasticsearchError, illegalArgument, unsupported, type Json, type JsonObject } from '../../common/index.ts';
import { entriesOf, listOf, objectOf, stringsOf, textOf, validationFailed } from '../../store/index.ts';
import { bodyObject, parseObject, requireBody } from '../body.ts';
import { otherParams, route, type Call, type Reply } from '../call.ts';
import { errorBody } from '../response.ts';
import { getDocument } from './documents.ts';
import { search } from './search.ts';

const GET_PARAMS = 'index preference realtime routing _source _source_includes _source_excludes'.split(' ');
const DOC_MEMBERS = ['_index', '_id', '_source', 'routing'];

function partOf(call: Call, params: Iterable<readonly [string, string]>, body = ''): Call {
  return Object.create(call, { params: { value: new Map(params) }, body: { value: body } }) as Call;
}

/** What the engine lacks fails the whole request, or a client would take it for a document that is not there. */
function failureOf(error: unknown): JsonObject {
  if (error instanceof ElasticsearchError && error.status !== 501) return errorBody(error);
  throw error;
}

function multiGet(call: Call): Reply {
  requireBody(call, 'request body or source parameter');
  const docs = entriesOf(bodyObject(call)).flatMap(([key, list]): JsonObject[] => {
    if (key === 'docs' || key === 'ids')
      return listOf(list).map((item) => (key === 'ids' ? { _id: item } : objectOf(item)));
    throw new ElasticsearchError(
      400,
      'parsing_exception',
      `unknown key [${key}] for a START_ARRAY, expected [docs] or [ids]`,
    );
  });
  const [other] = [
    ...otherParams(call, GET_PARAMS),
    ...docs.flatMap(Object.keys).filter((key) => !DOC_MEMBERS.includes(key)),
  ];
  if (other !== undefined) throw unsupported(`[${other}] in [_mget]`);
  const indexOf = (doc: JsonObject): Json | undefined => doc._index ?? call.params.get('index');
  const problems = docs.flatMap((doc, i) => [
    ...(indexOf(doc) === undefined ? [`index is missing for doc ${i}`] : []),
    ...(doc._id === undefined ? [`id is missing for doc ${i}`] : []),
  ]);
  if (docs.length === 0) problems.push('no documents to get');
  if (problems.length > 0) throw validationFailed(problems);
  const answers = docs.map((doc) => {
    const [index, id] = [textOf(indexOf(doc)), textOf(doc._id)];
    const inherited = doc._source === undefined ? call.params : [];
    try {
      return getDocument(partOf(call, [...inherited, ['index', index], ['id', id]]), doc._source).json;
    } catch (error) {
      return { _index: index, _id: id, error: failureOf(error).error };
    }
  });
  return { json: { docs: answers } };
}

function multiSearch(call: Call): Reply {
  const start = Date.now();
  const lines = requireBody(call, 'request body or source parameter').split('\n');
  if (lines.pop() !== '') throw illegalArgument('The msearch request must be terminated by a newline [\\n]');
  if (lines.length < 2) throw validationFailed(['no requests added']);
  const shared = [...call.params].filter(([name]) => !name.startsWith('max_concurrent_'));
  const responses: JsonObject[] = [];
  for (let i = 0; i + 1 < lines.length; i += 2) {
    const header = entriesOf(lines[i].trim() === '' ? {} : parseObject(lines[i]));
    const own = header.map(([name, value]) => [name, stringsOf(value).join()] as const);
    parseObject(lines[i + 1]);
    try {
      responses.push({ ...search(partOf(call, [...shared, ...own], lines[i + 1])).json, status: 200 });
    } catch (error) {
      responses.push(failureOf(error));
    }
  }
  return { json: { took: Date.now() - start, responses } };
}

export const multiRoutes = [
  route('GET POST', '/_mget /{index}/_mget', multiGet),
  route('GET POST', '/_msearch /{index}/_msearch', multiSearch),
];
