import { existsSync } from 'node:fs';
import { mkdir, open, realpath, rename, stat, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import { OLDER_FILES, olderFile, openJournalFiles, type OpenFile } from './files.ts';
import { keepWhatLasts } from './keeping.ts';
import { takeLock, type Lock } from './lock.ts';

const MAX_BACKLOG_LENGTH = 32 * 1024 * 1024;
const LINE_FEED = 10;

/** Appends lines without ever holding up or failing its caller. What cannot be written is reported and dropped. */
export class JournalWriter {
  /** What was there before. Whoever reads these closes them. */
  history: readonly OpenFile[] = [];
  private lock?: Lock;
  private keeping?: Promise<void>;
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
      await writer.start();
    } catch (error) {
      await writer.close();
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
    await this.keeping;
  }

  async close(): Promise<void> {
    await this.flushed();
    await this.release();
    await this.lock?.release();
  }

  private async start(): Promise<void> {
    await (await open(this.path, 'a', 0o600)).close();
    if ((await stat(this.path)).isFile()) {
      this.lock = await takeLock(`${await realpath(this.path)}.lock`);
      this.history = openJournalFiles(this.path);
      this.startKeeping();
    }
    await this.reopen();
  }

  /** Beside the writing. If it fails, the next rotation tries again, and reports it. */
  private startKeeping(): void {
    this.keeping = keepWhatLasts(this.path, this.maxBytes).catch(() => undefined);
  }

  private async writeBacklog(): Promise<void> {
    while (this.backlog.length > 0) {
      const lines = this.takeBatch();
      if (this.lock?.isHeld() === false) {
        this.onLoss(lines.length, 'another proxy has taken the journal');
        continue;
      }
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
    await this.keeping;
    await keepWhatLasts(this.path, this.maxBytes);
    // A kill during a rotation leaves a gap, which the younger files move into.
    let gap = 1;
    while (gap <= OLDER_FILES && existsSync(olderFile(this.path, gap))) gap++;
    for (let age = gap; age > 0; age--) {
      await rename(olderFile(this.path, age - 1), olderFile(this.path, age)).catch((error: NodeJS.ErrnoException) => {
        if (error.code !== 'ENOENT') throw error;
      });
    }
    this.startKeeping();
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
