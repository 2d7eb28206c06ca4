import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Cluster } from '../data/cluster.ts';
import { TooLarge, weightOf, weightOfAll, type StoredDocument } from '../data/documents.ts';
import { fingerprintOf, sameFingerprint } from '../data/fingerprint.ts';
import { withSnapshot } from '../data/snapshot.ts';
import { countOf, type IndexState } from '../data/state.ts';
import type { Throttle } from '../data/throttle.ts';
import type { Judgement } from '../shadow/judgement.ts';
import type { Slice } from '../slices/scratch.ts';
import type { RecordedDocument, RecordedIndex } from './record.ts';

/** More than this goes to a file, which the records of all mismatches on the same data share. */
const MAX_INLINE_BYTES = 64 * 1024;
const MIN_EXAMPLE_BYTES = 100 * 1024 * 1024;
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

  /** Never rejects. The data of the latest mismatch of each shape is the last to be pruned. */
  async keep(primary: Cluster, { indices, slice }: Judgement, shape: string): Promise<RecordedIndex[] | undefined> {
    const recorded = slice ? await this.collectSlice(slice) : indices && (await this.collect(primary, indices));
    const files = recorded?.flatMap(({ documentsFile }) => (documentsFile ? basename(documentsFile) : [])) ?? [];
    if (files.length === 0) return recorded;
    const marking = writeFile(join(this.folder, `${keyOf(shape)}.example`), files.join('\n'));
    await marking.then(() => this.prune()).catch(() => undefined);
    return recorded;
  }

  private async collectSlice({ layout, documents }: Slice): Promise<RecordedIndex[]> {
    const recorded: RecordedIndex[] = [];
    for (const [at, { indices, policy }] of [layout.main, ...layout.others].entries()) {
      for (const { name, settings, mappings, aliases } of indices) {
        const own = documents[at].filter(({ index }) => index === name).map(({ id, source }) => ({ id, source }));
        const kept = policy
          ? { omitted: 'a journal does not keep enrich policies' }
          : await this.store(keyOf(JSON.stringify(own)), own).catch(({ message }: Error) => ({ omitted: message }));
        recorded.push({ name, settings, mappings: { ...mappings, _source: undefined }, aliases, ...kept });
      }
    }
    return recorded;
  }

  private async collect(primary: Cluster, indices: readonly IndexState[]): Promise<RecordedIndex[]> {
    const recorded: RecordedIndex[] = [];
    for (const index of indices) {
      const { name, settings, mappings, aliases } = index.definition;
      const definition = { name, settings, mappings, aliases };
      const key = keyOf(index.stamp + primary.reader);
      try {
        if (countOf(indices) * weightOf('') > this.options.limitBytes) throw new TooLarge(definition.name);
        recorded.push({ ...definition, ...(await this.documentsOf(primary, index, key)) });
      } catch (error) {
        recorded.push({ ...definition, omitted: (error as Error).message });
      }
    }
    return recorded;
  }

  private async documentsOf(primary: Cluster, index: IndexState, key: string): Promise<Documents> {
    const known = existsSync(this.fileOf(key)) ? this.inFile(key) : this.remembered.get(key);
    if (known) return known;
    const documents = await this.throttle.run(() => this.read(primary, index));
    if (!documents) return { omitted: 'the index changed before its documents were saved' };
    const stored = await this.store(key, documents);
    if (this.remembered.size >= MAX_REMEMBERED) this.remembered.clear();
    if (stored.documents) this.remembered.set(key, stored);
    return stored;
  }

  private async store(key: string, documents: readonly RecordedDocument[]): Promise<Documents> {
    if (weightOfAll(documents) <= MAX_INLINE_BYTES) return { documents };
    const file = this.fileOf(key);
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await writeFile(`${file}.part`, gzipSync(documents.map((document) => `${JSON.stringify(document)}\n`).join('')));
    await rename(`${file}.part`, file);
    return this.inFile(key);
  }

  private fileOf(key: string): string {
    return join(this.folder, `${key}.ndjson.gz`);
  }

  private inFile(key: string): Documents {
    return { documentsFile: `${basename(this.folder)}/${basename(this.fileOf(key))}` };
  }

  private read(primary: Cluster, { definition, fingerprint }: IndexState): Promise<RecordedDocument[] | undefined> {
    return withSnapshot(primary, definition, async (snapshot) => {
      const documents: StoredDocument[] = [];
      for await (const page of snapshot.pages(this.options.limitBytes)) documents.push(...page);
      if (!sameFingerprint(fingerprintOf(documents), fingerprint)) return undefined;
      return documents.map(({ id, source }) => ({ id, source }));
    });
  }

  /** The oldest go first, and the examples of shapes only beyond a larger bound. Files of any other name are not ours. */
  private async prune(): Promise<void> {
    const all = await readdir(this.folder);
    const examples = new Set<string>();
    for (const marker of all.filter((name) => name.endsWith('.example'))) {
      for (const name of (await readFile(join(this.folder, marker), 'utf8')).split('\n')) examples.add(name);
    }
    const names = all.filter((name) => /^[0-9a-f]{16}\.ndjson\.gz(\.part)?$/.test(name));
    const files = await Promise.all(
      names.map(async (name) => ({ name, isExample: examples.has(name), stats: await stat(join(this.folder, name)) })),
    );
    files.sort(
      (first, second) =>
        Number(second.isExample) - Number(first.isExample) || second.stats.mtimeMs - first.stats.mtimeMs,
    );
    let bytes = 0;
    for (const { name, isExample, stats } of files) {
      bytes += stats.size;
      const limit = Math.max(this.options.folderBytes, isExample ? MIN_EXAMPLE_BYTES : 0);
      if (bytes > limit) await rm(join(this.folder, name));
    }
  }
}

function keyOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}
