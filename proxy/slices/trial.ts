import type { Answer } from '../../engine/index.ts';
import { pairOf } from '../../targets/index.ts';
import { Recent } from '../admin/recent.ts';
import { sameJson, type Cluster } from '../data/cluster.ts';
import { hasSequenceNumbers } from '../data/definitions.ts';
import { hashOf } from '../data/digests.ts';
import { weightOfAll } from '../data/documents.ts';
import { checkFields } from '../data/peer.ts';
import { Incomparable } from '../incomparable.ts';
import { compareInFull } from '../questions/ask-again.ts';
import type { Question } from '../questions/question.ts';
import { isFinding, type Case, type Judgement } from '../shadow/judgement.ts';
import { reconsider } from '../shadow/referee.ts';
import { checkCopy } from './doubts.ts';
import { indicesOf, type Layout, type Layouts } from './layout.ts';
import type { Pace } from './pace.ts';
import { withPin, type Pin, type PinRequest } from './pin.ts';
import { allOf } from './reach.ts';
import type { Scratch, Slice } from './scratch.ts';
import type { DocumentSet } from './sets.ts';
import { Still, type SliceDocument } from './still.ts';

export interface Attempt extends PinRequest {
  readonly layout: Layout;
  readonly set: DocumentSet;
}

/** The documents moved, or the two sides have others. `ids` are of those that both have alike. */
export interface Unsettled {
  readonly problem: string;
  readonly ids?: readonly string[];
}

export interface Means {
  /** The shadow's, or for two clusters the referee's. */
  readonly scratch: Scratch;
  /** The shadow, if it is somebody's cluster. */
  readonly peer?: Cluster;
  readonly layouts: Layouts;
  readonly pace: Pace;
  readonly copyBytes: number;
}

const CHANGING = { problem: 'no set of its documents held still for as long as the query takes' };

/** Compares the two sides once, on one set of documents. */
export class SliceTrial {
  /** Lookup indices and enrich policies seldom change, and every query needs all of them. */
  private readonly tables: Recent<readonly SliceDocument[]>;

  constructor(private readonly means: Means) {
    this.tables = new Recent<readonly SliceDocument[]>(means.copyBytes / 4, weightOfAll);
  }

  run(trial: Case, attempt: Attempt): Promise<Judgement | Unsettled> {
    const { peer } = this.means;
    return withPin(trial.primary, attempt.layout, attempt, async (pin) => {
      const { answer } = trial.seen;
      if (answer && answer.ok !== pin.answer.ok) {
        throw new Incomparable(
          `the primary ${answer.ok ? 'fails' : 'does not fail'} when it is asked for a part of the data`,
        );
      }
      if (!pin.held) return CHANGING;
      return peer ? this.besidePeer(trial, attempt, pin, peer) : this.besideCopy(trial, attempt, pin);
    });
  }

  private async besideCopy(trial: Case, attempt: Attempt, pin: Pin): Promise<Judgement | Unsettled> {
    const { primary, seen, time } = trial;
    const slice = await this.read(primary, attempt, pin.stills);
    const known = new Set(indicesOf(slice.layout).map(({ name }) => name));
    if (slice.documents.flat().some(({ index }) => !known.has(index))) return { problem: 'its indices were changing' };
    const documents = slice.documents[0].length;
    return this.means.scratch.with(slice, async (copy) => {
      const compare = async (
        question: Question,
        beside: (shadow: Answer) => readonly [Answer, Answer],
      ): Promise<Judgement> => {
        const start = performance.now();
        const answer = await question.ask(copy, time);
        const [shadowMilliseconds, answers] = [performance.now() - start, beside(answer)];
        return { ...question.compare(answers, pairOf(primary.target, copy)), answers, documents, shadowMilliseconds };
      };
      const own = attempt.set.isWhole ? await compare(trial.question, seen.beside) : undefined;
      if (own?.verdict === 'match') return { ...own, basis: 'whole' };
      const again = await compare(attempt.question, (answer) => [pin.answer, answer]);
      if (!isFinding(again)) return { ...again, basis: 'sample' };
      await checkCopy(again, slice, attempt.selections, pin.stills, copy);
      if (!(await this.isUnchanged(primary, attempt, slice))) return CHANGING;
      return { ...again, slice, basis: own?.verdict === again.verdict ? 'whole' : 'sample' };
    });
  }

  private async besidePeer(trial: Case, attempt: Attempt, ours: Pin, peer: Cluster): Promise<Judgement | Unsettled> {
    const { primary, time } = trial;
    const { question, selections } = attempt;
    const layout = await this.means.layouts.of(peer, { ...question.sources, policies: [] }, attempt.isStrict);
    return withPin(peer, layout, attempt, async (theirs) => {
      const answers = [ours.answer, theirs.answer] as const;
      const documents = await ours.stills[0].count();
      const filter = allOf([question.request.filter, attempt.filter]);
      const comparison = await compareInFull(question, answers, [primary.target, peer.target], filter);
      const found = { ...comparison, answers, documents, basis: 'sample' } as const;
      const isAsMany = documents === (await theirs.stills[0].count());
      if (found.verdict === 'match' && isAsMany) return found;
      if (!theirs.held || !(isAsMany || attempt.set.ids)) return CHANGING;

      const slice = await this.read(primary, attempt, ours.stills);
      const other = await this.read(peer, { ...attempt, layout }, theirs.stills);
      const digestsOf = ({ documents: parts }: Slice): bigint[] =>
        parts
          .slice(0, other.documents.length)
          .map((part) => part.reduce((sum, { source }) => sum + hashOf(source), 0n));
      if (!sameJson(digestsOf(slice), digestsOf(other))) {
        const alike = new Set(other.documents[0].map(({ id, source }) => `${id} ${hashOf(source)}`));
        const ids = slice.documents[0]
          .filter(({ id, source }) => alike.has(`${id} ${hashOf(source)}`))
          .map(({ id }) => id);
        return { problem: 'the two sides hold different documents', ids };
      }
      if (isFinding(found)) {
        if (question.sources.policies.length > 0) {
          throw new Incomparable('the answers differ, but the data of enrich policies cannot be checked');
        }
        const [lacking] = selections.flatMap((selection) => selection.lacking);
        if (lacking) throw new Incomparable(`the answers differ, but _source does not keep the field [${lacking}]`);
        // The shadow may show a field that is hidden from the client.
        const shown = theirs.answer.ok ? theirs.answer.columns.map(({ name }) => name) : [];
        const isUsed = (name: string): boolean => shown.includes(name) || selections.some(({ uses }) => uses(name));
        checkFields(indicesOf(slice.layout), indicesOf(layout), isUsed);
        if (selections[0].uses('_id') && !attempt.set.ids) return { problem: 'the two sides may have other ids' };
        if (!(await this.isUnchanged(primary, attempt, slice)) || !(await this.isUnchanged(peer, attempt, other)))
          return CHANGING;
      }
      const refereed = this.means.scratch.with(slice, async (target) => {
        const opinion = { target, answer: await question.ask(target, time) };
        return reconsider(question, [primary.target, peer.target], found, opinion);
      });
      return { ...(await refereed.catch(() => found)), documents, basis: 'sample', slice };
    });
  }

  private async read(
    cluster: Cluster,
    { layout, selections, isStrict }: Attempt,
    stills: readonly Still[],
  ): Promise<Slice> {
    const documents: (readonly SliceDocument[])[] = [];
    let room = this.means.copyBytes;
    for (const [at, still] of stills.entries()) {
      const key = JSON.stringify([
        cluster.role,
        cluster.reader,
        still.part,
        selections[at].includes,
        await still.signature(),
      ]);
      const isTable = at > 0 && !cluster.target.isStandIn;
      const known = isTable && !isStrict ? this.tables.get(key) : undefined;
      const part = known ?? (await still.documents(room));
      if (!known) this.spend(cluster, part.length);
      if (isTable) this.tables.set(key, part);
      room -= weightOfAll(part);
      documents.push(part);
    }
    return { layout, documents };
  }

  /** Without sequence numbers, only the documents themselves tell that one of them was replaced. */
  private async isUnchanged(
    cluster: Cluster,
    { filter, selections, isStrict }: Attempt,
    { layout, documents }: Slice,
  ): Promise<boolean> {
    if (!isStrict || layout.main.indices.every(hasSequenceNumbers)) return true;
    const still = await Still.take(cluster, layout.main, filter, selections[0]);
    const now = await still.documents(Infinity).finally(() => still.close());
    this.spend(cluster, now.length);
    const texts = (some: readonly SliceDocument[]): string[] =>
      some.map((it) => `${it.id} ${it.version} ${it.source}`).sort();
    return sameJson(texts(now), texts(documents[0]));
  }

  private spend({ role }: Cluster, documents: number): void {
    if (role === 'primary') this.means.pace.spend(documents);
  }
}
