// The cases that say what a delivery costs the database, and how that changes with its circumstances.
import { setTimeout as sleep } from "node:timers/promises";
import { faults, prefixed } from "./figures.mjs";
import { Rig, usage } from "./rig.mjs";

const sizeOf = (tables) => `(select sum(pg_total_relation_size('postrider.' || name)) from unnest('{${tables}}'::text[]) name)`;

async function oneAfterAnother(variants, measure) {
  const figures = {};
  for (const [name, variant] of Object.entries(variants)) Object.assign(figures, prefixed(name, await Rig.use((rig) => measure(rig, variant))));
  return figures;
}

/** Runs the load, and samples the database while it is measured. */
async function withCosts(rig, nodes, options) {
  const ports = nodes.map(({ url }) => new URL(url).port).join();
  const spent = async () => ({
    postgres: rig.postgresCpuSeconds(),
    nodes: nodes.reduce((sum, { pid }) => sum + usage(pid).cpuSeconds, 0),
    ...(await rig.db.query(`
      select (pg_current_wal_lsn() - '0/0')::float as wal, pg_snapshot_xmax(pg_current_snapshot())::text::float as commits`)).rows[0],
  });
  let before, sampling, done = false, samples = 0;
  const waits = [];
  const run = await rig.load(nodes[0], { ...options, ports }, () => (sampling = (async () => {
    for (before = await spent(); !done; await sleep(50)) {
      waits.push(...(await rig.db.query("select wait_event from pg_stat_activity where wait_event_type in ('Lock', 'LWLock')")).rows);
      samples++;
    }
  })()));
  done = true;
  await sampling;
  const after = await spent();
  const each = (name) => (after[name] - before[name]) / run.deliveries;
  // A commit waits for this lock while another's flush is under way, which may then serve both.
  const forFlush = waits.filter(({ wait_event }) => wait_event === "WALWrite").length;
  return {
    deliveriesPerSecond: run.deliveriesPerSecond, "PostgreSQL µs": each("postgres") * 1e6, "nodes µs": each("nodes") * 1e6,
    "WAL bytes": each("wal"), "deliveries per commit": 1 / each("commits"),
    "waiting for a flush": forFlush / samples, "waiting for other locks": (waits.length - forFlush) / samples, faults: faults(run),
  };
}

export const costs = {
  storage: (options) => Rig.use(async (rig) => {
    await rig.load(await rig.postrider(), { ...options, warmup: 1 });
    const { rows } = await rig.db.query(`
      select (${sizeOf("message")} / count(*))::float as "bytes per message", (${sizeOf("idempotency_key")} / count(*))::float as "bytes per idempotency key",
             (${sizeOf("success,delivery,attempt")} / count(*))::float as "bytes per delivery and attempt"
      from postrider.delivery_state`);
    return rows[0];
  }),

  // Idempotency keys last a day whatever the retention, so they are left out of the size.
  retention: (options) => oneAfterAnother({ keeping: "90d", deleting: "20s" }, async (rig, retention) => {
    const server = await rig.postrider({ settings: { POSTRIDER_RETENTION: retention } });
    const megabytes = async () => (await rig.db.query(`select (${sizeOf("message,success,delivery,attempt")} / 1e6)::float as size`)).rows[0].size;
    // The size swings with each visit of autovacuum, so its peaks are compared.
    const sizes = [];
    let sampling;
    const run = await rig.load(server, { ...options, warmup: 30, seconds: 240 }, () => (sampling = (async () => {
      while (sizes.length < 24) sizes.push(await sleep(10_000).then(megabytes));
    })()));
    await sampling;
    return {
      deliveriesPerSecond: run.deliveriesPerSecond, "most history MB, first half": Math.max(...sizes.slice(0, 12)),
      "most history MB, second half": Math.max(...sizes.slice(12)), faults: faults(run),
    };
  }),

  // Each node has its own compiling to do, on the same cores.
  nodes: (options) => oneAfterAnother({ "1 node": 1, "2 nodes": 2, "4 nodes": 4 }, async (rig, count) => {
    const nodes = [];
    while (nodes.length < count) nodes.push(await rig.postrider());
    return withCosts(rig, nodes, { ...options, connections: 64 * count, warmup: options.warmup * count });
  }),

  // A pause before each flush of the WAL stands in for a replica. Waits for a real one can overlap, and these cannot.
  commits: (options) => oneAfterAnother({ "usual commits": 0, "slow commits": 5000 }, async (rig, micros) => {
    await rig.db.query(`alter role bench set commit_delay = ${micros}; alter role bench set commit_siblings = 0`);
    const server = await rig.postrider();
    const figures = {};
    for (const connections of [64, 1024]) {
      const run = await rig.load(server, { ...options, connections, warmup: connections === 64 ? options.warmup : 5 });
      Object.assign(figures, prefixed(`${connections} clients`, { deliveriesPerSecond: run.deliveriesPerSecond, faults: faults(run) }));
    }
    return figures;
  }),

  // At a low rate a batch is one message, which bears its whole cost.
  sizing: (options) => oneAfterAnother({ "100/s": 100, "1,000/s": 1000, "flat out": 0 }, async (rig, rate) =>
    withCosts(rig, [await rig.postrider()], { ...options, rate })),
};
