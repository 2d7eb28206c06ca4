import { mkdir, open, rename, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';

/** Besides the file that is being written. */
export const OLDER_FILES = 4;
const MAX_BACKLOG_LENGTH = 32 * 1024 * 1024;
const LINE_FEED = 10;

export function olderFile(path: string, age: number): string {
  return age === 0 ? path : `${path}.${age}`;
}

/** Appends lines without ever holding up or failing its caller. What cannot be written is reported and dropped. */
export class JournalWriter {
  private file?: FileHandle;
  private size = 0;
  private isRegularFile = true;
  private backlog: string[] = [];
  private backlogLength = 0;
  private writing?: Promise<void>;

  private constructor(
    private readonly path: string,
    private readonly maxBytes: number,
    private readonly onLoss: (count: number, reason: string) => void,
  ) {}

  static async open(
    path: string,
    maxBytes: number,
    onLoss: (count: number, reason: string) => void,
  ): Promise<JournalWriter> {
    const writer = new JournalWriter(path, maxBytes, onLoss);
    try {
      await mkdir(dirname(path), { recursive: true });
      await writer.reopen();
    } catch (error) {
      throw new Error(`cannot write the journal ${path}: ${(error as Error).message}`, { cause: error });
    }
    return writer;
  }

  append(line: string): void {
    if (this.backlogLength > MAX_BACKLOG_LENGTH) return this.onLoss(1, 'the disk is too slow');
    this.backlog.push(line);
    this.backlogLength += line.length;
    this.writing ??= this.writeBacklog();
  }

  async flushed(): Promise<void> {
    await this.writing;
  }

  async close(): Promise<void> {
    await this.writing;
    await this.release();
  }

  private async writeBacklog(): Promise<void> {
    while (this.backlog.length > 0) {
      const lines = this.takeBatch();
      try {
        await this.write(Buffer.from(`${lines.join('\n')}\n`));
      } catch (error) {
        this.onLoss(lines.length, (error as Error).message);
        // A full disk may have taken half a line.
        await this.file?.truncate(this.size).catch(() => undefined);
        await this.release();
      }
    }
    this.writing = undefined;
  }

  /** As many lines as the file has room for, and at least one. */
  private takeBatch(): string[] {
    let [count, length] = [1, this.backlog[0].length];
    while (count < this.backlog.length && this.size + length + count + this.backlog[count].length < this.maxBytes) {
      length += this.backlog[count++].length;
    }
    this.backlogLength -= length;
    return this.backlog.splice(0, count);
  }

  private async write(bytes: Buffer): Promise<void> {
    let file = this.file ?? (await this.reopen());
    if (this.isRegularFile && this.size > 0 && this.size + bytes.length > this.maxBytes) file = await this.rotate();
    await file.appendFile(bytes);
    this.size += bytes.length;
  }

  private async rotate(): Promise<FileHandle> {
    await this.release();
    for (let age = OLDER_FILES; age > 0; age--) {
      await rename(olderFile(this.path, age - 1), olderFile(this.path, age)).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== 'ENOENT') throw error;
      });
    }
    return this.reopen();
  }

  private async reopen(): Promise<FileHandle> {
    // It holds users' data.
    const file = await open(this.path, 'a+', 0o600);
    const stats = await file.stat();
    [this.file, this.size, this.isRegularFile] = [file, stats.size, stats.isFile()];
    // A line that a kill cut short must not swallow the next.
    if (this.size > 0 && (await file.read(Buffer.alloc(1), 0, 1, this.size - 1)).buffer[0] !== LINE_FEED) {
      await file.appendFile('\n');
      this.size++;
    }
    return file;
  }

  private async release(): Promise<void> {
    const { file } = this;
    this.file = undefined;
    await file?.close().catch(() => undefined);
  }
}
