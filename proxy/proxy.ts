import { mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { writeReports, type Summary } from '../reports/index.ts';
import { isLoopback } from './admin/access.ts';
import { adminRoutes } from './admin/routes.ts';
import type { Status } from './admin/status.ts';
import { openEndpoint, type Defer } from './endpoints.ts';
import { modeOfJournal } from './journal/mode.ts';
import { Ledger } from './ledger.ts';
import { withDefaults } from './limits.ts';
import type { ProxySettings, RunningProxy } from './options.ts';
import type { WorkerSettings } from './shadow/protocol.ts';
import { ShadowQueue } from './shadow/queue.ts';
import { ShadowThread } from './shadow/thread.ts';
import { ByteBudget } from './traffic/byte-budget.ts';
import { isQuery } from './traffic/exchange.ts';
import { Forwarder } from './traffic/forwarder.ts';
import { listen } from './traffic/server.ts';
import { Tap } from './traffic/tap.ts';

const LOOPBACK = '127.0.0.1';

export async function startProxy(settings: ProxySettings): Promise<RunningProxy> {
  const undoings: Parameters<Defer>[0][] = [];
  const undo = async (): Promise<void> => {
    for (const step of undoings.splice(0).reverse()) await step();
  };
  try {
    const proxy = await assemble(settings, (step) => undoings.push(step));
    let closing: Promise<Summary> | undefined;
    return { ...proxy, close: () => (closing ??= proxy.close().finally(undo)) };
  } catch (error) {
    await undo();
    throw error;
  }
}

async function workerSettingsOf(settings: ProxySettings, defer: Defer): Promise<WorkerSettings> {
  const { config, ca, progress: log, journal, redact = false } = settings;
  const { connection, ...primary } = await openEndpoint(settings.primary, { role: 'primary', config, ca, log }, defer);
  if (!connection) throw new Error('the primary must speak HTTP: start `esql-parity serve`, and give its URL');
  const shadow = await openEndpoint(settings.shadow ?? 'engine', { role: 'shadow', config, ca, log }, defer);
  if (settings.mirrorWrites && shadow.connection?.url === connection.url) {
    throw new Error('with --mirror-writes the shadow cannot be the primary: it would get every write twice');
  }
  const limits = withDefaults(settings.limits);
  return { primary: { ...primary, connection }, shadow, limits, journal: journal && resolve(journal), redact };
}

async function assemble(settings: ProxySettings, defer: Defer): Promise<RunningProxy> {
  const { host = LOOPBACK, port = 0, adminHost = LOOPBACK, adminPort = 0, tls, sample = 1, report } = settings;
  const token = settings.adminToken || undefined;
  if (!(sample >= 0 && sample <= 1)) throw new Error(`the sample must be a share from 0 to 1, not ${sample}`);
  if (token === undefined && !isLoopback(adminHost)) {
    throw new Error(`the admin port shows users' data: to open it on ${adminHost}, set ESQL_PARITY_ADMIN_TOKEN`);
  }
  const labelHeader = settings.labelHeader?.toLowerCase();
  if (labelHeader !== undefined && /auth(orization|entication)|cookie|api-?key/.test(labelHeader)) {
    throw new Error(`--label-header ${settings.labelHeader} would write credentials into the journal`);
  }
  if (report !== undefined) await mkdir(report, { recursive: true });
  const worker = await workerSettingsOf(settings, defer);
  const { primary, shadow, limits } = worker;

  const ledger = new Ledger(
    { primary: { name: primary.name }, shadow: { name: shadow.name } },
    worker.redact,
    settings.warn,
  );
  defer(() => ledger.journal?.close());
  if (worker.journal) await ledger.openJournal(worker.journal, limits.journalBytes);

  const budget = new ByteBudget(limits.queueBytes);
  const queue = startQueue(worker, budget, ledger);
  defer(() => queue.close(0));
  const tap = new Tap(
    { budget, sample, labelHeader, takesWrites: shadow.kind !== 'url' || settings.mirrorWrites === true },
    {
      take: (exchange) => queue.add(exchange),
      queryLost: (reason, query) => ledger.queryLost(reason, query),
      writeLost: (reason) => ledger.writeLost(reason),
    },
  );
  const forwarder = new Forwarder(primary.connection, ({ message }) => {
    ledger.counts.primaryFailures++;
    ledger.warn(`no response from the primary: ${message}`);
  });
  defer(() => forwarder.close());

  let isStopping = false;
  const summary = (): Summary => ({ ...ledger.tally.summary });
  const status = (): Status => {
    return {
      ...ledger.counts,
      ...ledger.sides,
      summary: summary(),
      coverage: ledger.tally.coverage,
      queued: queue.length,
      queuedBytes: budget.used,
      wrongAnswers: ledger.tally.wrongAnswers,
      isStopping,
    };
  };
  const routes = adminRoutes({
    tally: ledger.tally,
    token,
    journal: worker.redact ? undefined : settings.journal,
    status,
    caughtUp: ledger.caughtUp,
    primaryProblem: () => forwarder.probe(),
  });
  const admin = await listen(
    { host: adminHost, port: adminPort, tls: isLoopback(adminHost) ? undefined : tls },
    routes,
  );
  defer(() => admin.close(0));
  const traffic = await listen({ host, port, tls }, (request, response) => {
    ledger.counts.requests++;
    forwarder.forward(request, response, tap.watcherFor(request));
  });

  return {
    url: traffic.url,
    adminUrl: admin.url,
    summary,
    idle: () => ledger.caughtUp.then(() => queue.idle()).then(() => ledger.journal?.flushed()),
    close: async () => {
      isStopping = true;
      const deadline = Date.now() + limits.drainMilliseconds;
      await traffic.close(limits.drainMilliseconds);
      tap.close();
      await queue.close(Math.max(0, deadline - Date.now()));
      await ledger.caughtUp;
      if (report !== undefined)
        await writeReports(
          ledger.tally.run(ledger.sides, worker.redact ? undefined : settings.journal),
          report,
          modeOfJournal(settings.journal),
        );
      return summary();
    },
  };
}

function startQueue(settings: WorkerSettings, budget: ByteBudget, ledger: Ledger): ShadowQueue {
  const thread = new ShadowThread(settings, (reason) => {
    ledger.counts.shadowRestarts++;
    ledger.warn(reason);
  });
  return new ShadowQueue(thread, budget, {
    done: (outcome) => ledger.done(outcome),
    lost: (exchange, reason) => (isQuery(exchange) ? ledger.queryLost(reason, exchange) : ledger.writeLost(reason)),
  });
}
