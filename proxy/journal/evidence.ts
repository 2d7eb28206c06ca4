import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Cluster } from '../data/cluster.ts';
import { TooLarge, weightOf, weightOfAll, type StoredDocument } from '../data/documents.ts';
import { fingerprintOf, sameFingerprint } from '../data/fingerprint.ts';
import { withSnapshot } from '../data/snapshot.ts';
import { countOf, type IndexState } from '../data/state.ts';
import type { Throttle } from '../data/throttle.ts';
import type { RecordedDocument, RecordedIndex } from './record.ts';

/** More than this goes to a file, which the records of all mismatches on the same data share. */
const MAX_INLINE_BYTES = 64 * 1024;
const MAX_REMEMBERED = 100;

type Documents = Pick<RecordedIndex, 'documents' | 'documentsFile' | 'omitted'>;

export interface EvidenceOptions {
  readonly journal: string;
  /** For the data folder as a whole. */
  readonly folderBytes: number;
  /** For the data of one query. */
  readonly limitBytes: number;
}

/** Keeps the data on which a mismatch happened, so that it can be exported when the cluster has moved on. */
export class Evidence {
  private readonly remembered = new Map<string, Documents>();
  private readonly folder: string;

  constructor(
    private readonly options: EvidenceOptions,
    private readonly throttle: Throttle,
  ) {
    this.folder = `${options.journal}.data`;
  }

  /** Never rejects. */
  async collect(primary: Cluster, indices: readonly IndexState[]): Promise<RecordedIndex[]> {
    const recorded: RecordedIndex[] = [];
    for (const index of indices) {
      const { name, settings, mappings, aliases } = index.definition;
      const definition = { name, settings, mappings, aliases };
      const key = createHash('sha256')
        .update(index.stamp + primary.reader)
        .digest('hex');
      try {
        if (countOf(indices) * weightOf('') > this.options.limitBytes) throw new TooLarge(definition.name);
        recorded.push({ ...definition, ...(await this.documentsOf(primary, index, key.slice(0, 16))) });
      } catch (error) {
        recorded.push({ ...definition, omitted: (error as Error).message });
      }
    }
    return recorded;
  }

  private async documentsOf(primary: Cluster, index: IndexState, key: string): Promise<Documents> {
    const file = join(this.folder, `${key}.ndjson.gz`);
    const inFile = { documentsFile: `${basename(this.folder)}/${basename(file)}` };
    const known = existsSync(file) ? inFile : this.remembered.get(key);
    if (known) return known;

    const documents = await this.throttle.run(() => this.read(primary, index));
    if (!documents) return { omitted: 'the index changed before its documents were saved' };
    if (weightOfAll(documents) <= MAX_INLINE_BYTES) {
      if (this.remembered.size >= MAX_REMEMBERED) this.remembered.clear();
      this.remembered.set(key, { documents });
      return { documents };
    }
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await this.prune();
    await writeFile(`${file}.part`, gzipSync(documents.map((document) => `${JSON.stringify(document)}\n`).join('')));
    await rename(`${file}.part`, file);
    return inFile;
  }

  private read(primary: Cluster, { definition, fingerprint }: IndexState): Promise<RecordedDocument[] | undefined> {
    return withSnapshot(primary, definition, async (snapshot) => {
      const documents: StoredDocument[] = [];
      for await (const page of snapshot.pages(this.options.limitBytes)) documents.push(...page);
      if (!sameFingerprint(fingerprintOf(documents), fingerprint)) return undefined;
      return documents.map(({ id, source }) => ({ id, source }));
    });
  }

  /** The oldest go first. Files of any other name are not ours. */
  private async prune(): Promise<void> {
    const names = (await readdir(this.folder)).filter((name) => /^[0-9a-f]{16}\.ndjson\.gz(\.part)?$/.test(name));
    const files = await Promise.all(names.map(async (name) => ({ name, stats: await stat(join(this.folder, name)) })));
    let bytes = 0;
    for (const { name, stats } of files.sort((first, second) => second.stats.mtimeMs - first.stats.mtimeMs)) {
      bytes += stats.size;
      if (bytes > this.options.folderBytes) await rm(join(this.folder, name));
    }
  }
}
