import { illegalArgument, type JsonObject } from '../../common/index.ts';
import { PRIMARY_TERM, validationFailed, writeProblems, type Write, type WriteResult } from '../../store/index.ts';
import { parseKnownMembers } from '../body.ts';
import type { Call } from '../call.ts';
import type { BulkItem } from './bulk-body.ts';

const UPDATE_MEMBERS =
  'doc upsert doc_as_upsert detect_noop script scripted_upsert _source if_seq_no if_primary_term'.split(' ');

const MAX_PROBLEMS = 10_000;

/** A request with one write that can never succeed is refused as a whole. */
export function checkWrites(writes: Iterable<BulkItem>): void {
  const problems: string[] = [];
  let sound: Write | undefined;
  for (const { write, body } of writes) {
    if (write.action === 'update') parseKnownMembers(body.toString(), 'UpdateRequest', UPDATE_MEMBERS);
    if (write === sound) continue;
    const found = writeProblems(write);
    if (found.length === 0) sound = write;
    if (problems.length < MAX_PROBLEMS) problems.push(...found);
  }
  if (!sound && problems.length === 0) problems.push('no requests added');
  if (problems.length > 0) throw validationFailed(problems);
}

/** `forced` is a refresh that the response tells of. */
export function refreshPolicyOf({ params }: Call): 'none' | 'forced' | 'awaited' {
  const policy = params.get('refresh') ?? 'false';
  if (policy === '' || policy === 'true') return 'forced';
  if (policy === 'false' || policy === 'wait_for') return policy === 'false' ? 'none' : 'awaited';
  throw illegalArgument(`Unknown value for refresh: [${policy}].`);
}

export function writeStatus({ result }: WriteResult): number {
  return result === 'created' ? 201 : result === 'not_found' ? 404 : 200;
}

const ONE_SHARD = { total: 1, successful: 1, failed: 0 };
const NO_SHARD = { total: 0, successful: 0, failed: 0 };

/** An item of a bulk response also has its status. */
export function writeJson(
  { index, id, version, seqNo, result }: WriteResult,
  wasRefreshed: boolean,
  status?: number,
): JsonObject {
  return {
    _index: index,
    _id: id,
    _version: version,
    result,
    forced_refresh: wasRefreshed && result !== 'noop' ? true : undefined,
    _shards: result === 'noop' ? NO_SHARD : ONE_SHARD,
    _seq_no: seqNo,
    _primary_term: PRIMARY_TERM,
    status,
  };
}
