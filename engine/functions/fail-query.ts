import { ElasticsearchError, illegalArgument, JavaException, ValueFailure } from '../common/index.ts';

/** For the few bad values that fail the whole query, where others give a null and a warning. */
export function orFailQuery<T>(compute: () => T): T {
  try {
    return compute();
  } catch (failure) {
    if (!(failure instanceof ValueFailure)) throw failure;
    if (failure.javaClass !== JavaException.numberFormat) throw illegalArgument(failure.message);
    throw new ElasticsearchError(400, 'number_format_exception', failure.message);
  }
}
