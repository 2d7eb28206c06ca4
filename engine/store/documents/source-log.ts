import { withRoom } from '../../columns/index.ts';
import type { Utf8Text } from '../../common/index.ts';

const LARGEST_CHUNK = 1 << 22;
const MAX_BYTES_PER_CHARACTER = 3;

/** The text of each document, as UTF-8 outside the JavaScript heap. */
export class SourceLog {
  bytes = 0;
  private chunks: Buffer[] = [];
  /** The first row of each chunk. */
  private firstRows: number[] = [];
  /** Where each row ends in its chunk. */
  private ends: Int32Array = new Int32Array();
  private length = 0;
  private free = 0;

  append(text: string | Utf8Text): void {
    if (typeof text !== 'string') this.makeRoom(text.end - text.start);
    else if (text.length * MAX_BYTES_PER_CHARACTER >= this.free) this.makeRoom(Buffer.byteLength(text));
    const chunk = this.chunks[this.chunks.length - 1];
    const at = chunk.length - this.free;
    const written = typeof text === 'string' ? chunk.write(text, at) : text.bytes.copy(chunk, at, text.start, text.end);
    this.free -= written;
    this.bytes += written;
    this.ends = withRoom(this.ends, this.length + 1);
    this.ends[this.length++] = chunk.length - this.free;
  }

  get(row: number): string {
    const chunk = this.firstRows.findLastIndex((first) => first <= row);
    const start = this.firstRows[chunk] === row ? 0 : this.ends[row - 1];
    return this.chunks[chunk].toString('utf8', start, this.ends[row]);
  }

  /** The copy shares the chunks, and appends to new ones. */
  clone(): SourceLog {
    const copy = new SourceLog();
    copy.bytes = this.bytes;
    copy.chunks = this.chunks.slice();
    copy.firstRows = this.firstRows.slice();
    copy.ends = this.ends.slice();
    copy.length = this.length;
    return copy;
  }

  private makeRoom(needed: number): void {
    if (needed < this.free) return;
    this.free = Math.max(needed, Math.min(LARGEST_CHUNK, this.bytes + 1024));
    this.chunks.push(Buffer.allocUnsafeSlow(this.free));
    this.firstRows.push(this.length);
  }
}
