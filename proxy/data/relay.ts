import { bytesOf, objectIn, textOf } from '../decode/body.ts';
import { acknowledgedWrites, type DocumentWrite } from '../decode/document-writes.ts';
import { Incomparable } from '../incomparable.ts';
import { headerOf, type Exchange } from '../traffic/exchange.ts';
import { parametersOf, type WriteRoute } from '../traffic/route.ts';
import { writeDocuments } from './bulk.ts';
import { arrayAt, pathTo, valueAt, type Cluster } from './cluster.ts';

const MAX_KNOWN_TARGETS = 10_000;

/** Repeats writes on somebody's cluster. It deletes no index there that it did not create. */
export class Relay {
  /** For each index or data stream that was written to: whether our write brought it into being. */
  private readonly isOurs = new Map<string, boolean>();

  constructor(private readonly shadow: Cluster) {}

  async repeat(exchange: Exchange<WriteRoute>): Promise<void> {
    const { route } = exchange;
    switch (route.kind) {
      case 'documents':
        return this.write(acknowledgedWrites({ ...exchange, route }), parametersOf(exchange.path).get('refresh'));
      case 'delete-indices':
        return this.delete(route.names, route.prefix);
      case 'create-index':
        await this.resend(exchange);
        return this.note(route.name, true);
      case 'refresh':
      case 'other-write':
        return this.resend(exchange);
    }
  }

  private async write(writes: readonly DocumentWrite[], refresh: string | null): Promise<void> {
    for (const target of new Set(writes.map(({ target }) => target))) {
      if (!this.isOurs.has(target)) this.note(target, !(await this.exists(target)));
    }
    const items = writes.map(({ action, target, id, options, body }) => ({
      action,
      metadata: { _index: target, _id: id, ...options },
      body,
    }));
    // `wait_for` would hold up the queue.
    const rejections = await writeDocuments(
      this.shadow,
      items,
      refresh === null || refresh === 'false' ? '' : '?refresh=true',
    );
    const rejection = rejections.find((reason) => reason !== undefined);
    if (rejection) throw new Incomparable(`the shadow rejected a document: ${rejection}`);
  }

  private async delete(names: readonly string[], prefix: string): Promise<void> {
    const kept: string[] = [];
    for (const name of names) {
      if (this.isOurs.get(name)) await this.shadow.call('delete an index', 'DELETE', prefix + pathTo(name));
      else if (await this.exists(name)) kept.push(name);
      this.isOurs.delete(name);
    }
    if (kept.length === 0) return;
    throw new Incomparable(`[${kept.join(', ')}] stays on the shadow: the proxy did not create it`);
  }

  private async exists(name: string): Promise<boolean> {
    return (await this.shadow.send('HEAD', pathTo(name))).status !== 404;
  }

  /** With the client's body, and none of its credentials. */
  private async resend({ method, path, request }: Exchange<WriteRoute>): Promise<void> {
    if (arrayAt(objectIn(textOf(request)), 'actions').some((action) => valueAt(action, 'remove_index'))) {
      throw new Incomparable('an alias action that deletes an index is not mirrored');
    }
    const body = request.body.length > 0 ? bytesOf(request) : undefined;
    const mediaType = (headerOf(request, 'content-type') ?? 'application/json').replace('vnd.elasticsearch+', '');
    const headers = body && { 'content-type': mediaType.split(';')[0] };
    const { status } = await this.shadow.target.request({ method, path, headers, body });
    if (status >= 300)
      throw new Incomparable(`the shadow answered [${method} ${path.split('?')[0]}] with status ${status}`);
  }

  private note(target: string, isOurs: boolean): void {
    if (this.isOurs.size >= MAX_KNOWN_TARGETS) this.isOurs.clear();
    this.isOurs.set(target, isOurs);
  }
}
