import { stringifyJson, type ElasticsearchError } from '../../common/index.ts';
import { errorJson, type Write, type WriteResult } from '../../store/index.ts';
import { writeJson, writeStatus } from './writes.ts';

/** The text of an item around its id and its sequence number. */
interface Frame extends Pick<WriteResult, 'index' | 'version' | 'result'> {
  readonly action: Write['action'];
  readonly pieces: readonly string[];
}

/** Joined this early, the pieces of the items are gone before the garbage collector has to move them. */
const BATCH = 256;
/** Beyond this, items are kept in bytes: a string lies on the heap, and cannot have more than 512 MB. */
const MAX_TEXT_LENGTH = 64 * 2 ** 20;
const NEEDS_ESCAPE = /[^ !#-[\]-~]/;
/** No index has a quote in its name, so this matches at the two keys only. */
const ID_AND_SEQ_NO = /(?<="_id":")|(?<="_seq_no":)0/;

/** The items of a bulk response, as JSON. Most differ from the one before in two places, and share the rest. */
export class BulkItems {
  hasErrors = false;
  private readonly batches: (string | Buffer)[] = [];
  private length = 0;
  private items: string[] = [];
  private frame: Frame | undefined;

  constructor(private readonly wasRefreshed: boolean) {}

  add({ action, id: givenId }: Write, written: WriteResult): void {
    const { index, id, version, seqNo, result } = written;
    let { frame } = this;
    if (frame?.action !== action || frame.index !== index || frame.version !== version || frame.result !== result) {
      const blank = writeJson({ ...written, id: '', seqNo: 0 }, this.wasRefreshed, writeStatus(written));
      const pieces = JSON.stringify({ [action]: blank }).split(ID_AND_SEQ_NO);
      frame = this.frame = { action, index, version, result, pieces };
    }
    const idText = givenId !== undefined && NEEDS_ESCAPE.test(id) ? JSON.stringify(id).slice(1, -1) : id;
    this.append(frame.pieces[0] + idText + frame.pieces[1] + seqNo + frame.pieces[2]);
  }

  addFailure({ action, target, id }: Write, error: ElasticsearchError): void {
    this.hasErrors = true;
    const item = { _index: target, _id: id ?? null, status: error.status, error: errorJson(error) };
    this.append(stringifyJson({ [action]: item }));
  }

  finish(): (string | Buffer)[] {
    return [...this.batches, this.items.join()];
  }

  private append(item: string): void {
    if (this.items.length === BATCH) {
      const text = this.items.join();
      this.length += text.length;
      this.batches.push(this.length > MAX_TEXT_LENGTH ? Buffer.from(text) : text);
      this.items = [];
    }
    this.items.push(item);
  }
}
