import { ElasticsearchError, type JsonObject } from '../common/index.ts';

export function indexNotFound(name: string): ElasticsearchError {
  const hint = name.startsWith('-')
    ? ' and if you intended to exclude this index, ensure that you use wildcards that include it before explicitly excluding it'
    : '';
  return new ElasticsearchError(404, 'index_not_found_exception', `no such index [${name}]${hint}`, {
    'resource.type': 'index_or_alias',
    'resource.id': name,
    index_uuid: '_na_',
    index: name,
  });
}

export function resourceNotFound(reason: string): ElasticsearchError {
  return new ElasticsearchError(404, 'resource_not_found_exception', reason);
}

export function alreadyExists(reason: string, details?: JsonObject): ElasticsearchError {
  return new ElasticsearchError(400, 'resource_already_exists_exception', reason, details);
}

export function validationFailed(problems: readonly string[]): ElasticsearchError {
  const list = problems.map((problem, i) => `${i + 1}: ${problem};`).join('');
  return new ElasticsearchError(400, 'action_request_validation_exception', `Validation Failed: ${list}`);
}

export function mappingError(reason: string): ElasticsearchError {
  return new ElasticsearchError(400, 'mapper_parsing_exception', reason);
}

export function errorJson(error: ElasticsearchError): JsonObject {
  return { type: error.type, reason: error.message, ...error.details };
}

/** Whatever is wrong with the fields that `read` reads becomes a failure of the mapping as a whole. */
export function explainingFailure<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ElasticsearchError) || error.status !== 400) throw error;
    throw new ElasticsearchError(400, 'mapper_parsing_exception', `Failed to parse mapping: ${error.message}`, {
      caused_by: errorJson(error),
    });
  }
}

/** Adds to a refusal what the user can do about it, unless it says so already. */
export function withWayRound(error: ElasticsearchError, advice: string): ElasticsearchError {
  if (!error.message.endsWith('by the engine')) return error;
  return new ElasticsearchError(error.status, error.type, `${error.message}. ${advice}.`, error.details);
}
