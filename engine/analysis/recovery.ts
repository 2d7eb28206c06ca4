import { ElasticsearchError, UNSUPPORTED_BY_ENGINE, type Source } from '../common/index.ts';
import type { Analysis } from './analysis.ts';

/** Where the analysis goes on past its problems, notes the error that `attempt` throws, and does `instead`. */
export function recovering<T>(analysis: Analysis, source: Source, attempt: () => T, instead: (reason: string) => T): T {
  const { findings } = analysis.options;
  try {
    return attempt();
  } catch (error) {
    if (!findings || !(error instanceof ElasticsearchError) || error.status === 429) throw error;
    if (error.type === UNSUPPORTED_BY_ENGINE) findings.unsupported.push({ source, message: error.message });
    else for (const it of error.problems ?? [{ source, message: error.message }]) analysis.fail(it.source, it.message);
    return instead(error.message);
  }
}
