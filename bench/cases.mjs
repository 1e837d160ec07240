// The cases. Each takes the load options that the command line gave, and gives named figures for one round.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startBridge } from "./bridge.mjs";
import { costs } from "./costs.mjs";
import { faults, prefixed } from "./figures.mjs";
import { workloads } from "./noise.mjs";
import { besideAMillion, timeReads } from "./reads.mjs";
import { Rig, call, freePort, usage } from "./rig.mjs";
import { clearBacklog, seedApplications, seedBacklog, seedHistory, settle, startBacklog } from "./seed.mjs";
import { soak } from "./soak.mjs";

const AGAIN_AT_200 = { rate: 200, warmup: 10, "warmup-rate": 200 };

async function sideBySide(options, figures) {
  const result = {};
  for (const name of ["baseline", "postrider"]) {
    const run = await Rig.use(async (rig) => rig.load(await rig[name](), options));
    for (const figure of figures) result[`${name} ${figure}`] = run[figure];
    result[`${name} faults`] = faults(run);
  }
  return result;
}

/** Latency at 200/s, first alone and then beside trouble from the same tenant. */
function beside(prepare) {
  return (options) => Rig.use(async (rig) => {
    const server = await rig.postrider();
    const startTrouble = await prepare(rig, server);
    await rig.load(server, { ...options, seconds: 1 });
    const quiet = await rig.load(server, { ...options, ...AGAIN_AT_200 });
    await startTrouble();
    const troubled = await rig.load(server, { ...options, ...AGAIN_AT_200 });
    return { "quiet p99Ms": quiet.p99Ms, "troubled p99Ms": troubled.p99Ms, faults: faults(quiet) + faults(troubled) };
  });
}

/** The latency of one tenant at 200/s, alone and then beside each workload of another, all on one node. */
function neighbour(options, names = Object.keys(workloads)) {
  return Rig.use(async (rig) => {
    const server = await rig.postrider({ javaFlags: ["-Xmx256m", "-XX:+ExitOnOutOfMemoryError"] });
    const port = await freePort();
    const { file } = await seedApplications(rig, server, { name: "quiet", apps: 100, endpointsEach: 1, port });
    const load = { ...options, "app-ids": file, "receiver-port": port };
    await rig.load(server, { ...load, seconds: 1 });
    const figures = { faults: 0 };
    async function measure(name, start) {
      const run = await rig.load(server, { ...load, ...AGAIN_AT_200, warmup: 2 }, start);
      Object.assign(figures, prefixed(name, { answerP99Ms: run.answerP99Ms, p99Ms: run.p99Ms }));
      figures.faults += faults(run);
    }
    await settle(rig);
    await measure("quiet");
    for (const name of names) {
      const noise = await workloads[name](rig, await rig.tenant(server), server);
      await settle(rig);
      const stop = new AbortController();
      let running;
      await measure(`beside ${name}`, () => (running = noise(stop.signal).catch((error) => {
        console.error(error);
        figures.faults++;
      })));
      stop.abort();
      await running;
      await clearBacklog(rig);
    }
    // One slow quiet run would flatter every ratio, so the better of two counts.
    const first = { ...figures };
    await settle(rig);
    await measure("quiet");
    for (const figure of ["quiet answerP99Ms", "quiet p99Ms"]) figures[figure] = Math.min(figures[figure], first[figure]);
    return figures;
  });
}

async function atScale(options, apps, history) {
  return Rig.use(async (rig) => {
    const server = await rig.postrider();
    const port = await freePort();
    const { ids, file } = await seedApplications(rig, server, { name: "many", apps, endpointsEach: 10, port });
    // A fifth of the history is one application's, and the lists and statistics are asked of that one.
    await seedHistory(rig, ids.flatMap((id, index) => (index % 4 === 0 ? [ids[0], id] : [id])), history);
    await settle(rig);
    const app = `/api/v1/app/${ids[0]}`;
    const endpoint = (await call(server, "GET", `${app}/endpoint?order=ascending`)).data[0].id;
    const lists = { messages: `${app}/msg`, deliveries: `${app}/endpoint/${endpoint}/msg`, attempts: `${app}/attempt/endpoint/${endpoint}` };
    const reads = {
      ...lists,
      ...Object.fromEntries(Object.entries(lists).map(([name, route]) => [`${name} of a rare type`, `${route}?event_types=rare`])),
      stats: `${app}/endpoint/${endpoint}/stats`,
      "portal messages": `/portal/app/${ids[0]}/messages`,
      "portal endpoint": `/portal/app/${ids[0]}/endpoints/${endpoint}`,
    };
    const figures = await timeReads(server, reads);
    const run = await rig.load(server, { ...options, fanout: 10, "app-ids": file, "receiver-port": port });
    return { ...figures, deliveriesPerSecond: run.deliveriesPerSecond, faults: faults(run) };
  });
}

/** Single sends and another way in, each on a fresh node that also delivers. `prepare` gives that way's load options. */
function againstSingleSends(name, prepare) {
  const rates = (options, more) => Rig.use(async (rig) => {
    const server = await rig.postrider();
    const run = await rig.load(server, { ...options, ...(await more(rig, server)) });
    return { acceptedPerSecond: run.acceptedPerSecond, deliveriesPerSecond: run.deliveriesPerSecond, faults: faults(run) };
  });
  return async (options) => ({ ...prefixed("single", await rates(options, () => ({}))), ...prefixed(name, await rates(options, prepare)) });
}

export const cases = {
  floor: ({ seconds }) => Rig.use((rig) => rig.floor(seconds)),
  one: (options) => sideBySide(options, ["deliveriesPerSecond"]),
  ten: (options) => sideBySide({ ...options, fanout: 10 }, ["deliveriesPerSecond"]),
  latency: (options) => sideBySide({ ...options, rate: 200 }, ["p50Ms", "p99Ms"]),

  hanging: beside(async (rig, server) => {
    const port = await rig.receiver(() => {});
    const { ids } = await seedApplications(rig, server, { name: "hanging", apps: 100, endpointsEach: 10, port });
    return () => {
      // Each endpoint gets a message every 5 s and takes 15 s over it, so all of them always hang.
      let sent = 0;
      const timer = setInterval(() => call(server, "POST", `/api/v1/app/${ids[sent++ % ids.length]}/msg`, { eventType: "a", payload: {} }).catch(console.error), 50);
      rig.onClose(() => clearInterval(timer));
    };
  }),

  backlog: beside(async (rig, server) => {
    const port = await rig.receiver((request, response) => request.resume().on("end", () => setTimeout(() => response.end(), 250)));
    const { ids } = await seedApplications(rig, server, { name: "behind", apps: 1, endpointsEach: 1, port });
    await seedBacklog(rig, ids[0], 1_000_000);
    await settle(rig);
    return () => startBacklog(rig, ids[0]);
  }),

  neighbour,

  batch: againstSingleSends("batch", () => ({ batch: 500, connections: 4 })),
  bridge: againstSingleSends("bridge", async (rig, server) => ({ bridge: JSON.stringify(await startBridge(rig, server)) })),

  // Batches of 100 that take 50 ms allow 2,000 events a second, so this rate keeps a backlog.
  fifo: (options) => Rig.use(async (rig) => {
    const sending = { apps: 1, connections: 1, batch: 100, rate: 2200, "warmup-rate": 2200 };
    const run = await rig.load(await rig.postrider(), { ...options, ...sending, fifo: "yes", delay: 50 });
    return { eventsPerSecond: run.deliveriesPerSecond, mostInFlight: run.mostInFlight, faults: faults(run) };
  }),

  scale: async (options) => ({
    ...prefixed("small", await atScale(options, 1000, 500_000)),
    ...prefixed("large", await atScale(options, 10_000, 5_000_000)),
  }),

  soak,

  slow: (options) => Rig.use(async (rig) => {
    const server = await rig.postrider({ javaFlags: ["-Xmx256m"] });
    const run = await rig.load(server, { ...options, apps: 50, fanout: 10, delay: 1000, rate: 220, "warmup-rate": 100 });
    return { mostInFlight: run.mostInFlight, deliveriesPerSecond: run.deliveriesPerSecond, residentMb: usage(server.pid).residentMb, faults: faults(run) };
  }),

  idle: () => Rig.use(async (rig) => {
    const server = await rig.postrider();
    await sleep(20_000);
    const before = usage(server.pid);
    await sleep(30_000);
    const after = usage(server.pid);
    return { percentOfACore: ((after.cpuSeconds - before.cpuSeconds) / 30) * 100, residentMb: after.residentMb };
  }),

  start: () => Rig.use(async (rig) => {
    const first = await rig.postrider();
    await first.stop();
    return { "empty database seconds": first.startSeconds, "migrated database seconds": (await rig.postrider()).startSeconds };
  }),

  https: (options) => Rig.use(async (rig) => {
    const [key, certificate, both, trusted] = ["key.pem", "certificate.pem", "both.pem", "trusted.p12"].map((name) => path.join(rig.folder, name));
    execFileSync("openssl", ["req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=bench",
      "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate], { stdio: "ignore" });
    execFileSync("keytool", ["-importcert", "-noprompt", "-file", certificate, "-keystore", trusted, "-storepass", "benchmark"], { stdio: "ignore" });
    fs.writeFileSync(both, fs.readFileSync(key, "utf8") + fs.readFileSync(certificate, "utf8"));
    const server = await rig.postrider({ javaFlags: [`-Djavax.net.ssl.trustStore=${trusted}`, "-Djavax.net.ssl.trustStorePassword=benchmark"] });
    const run = await rig.load(server, { ...options, tls: both });
    return { deliveriesPerSecond: run.deliveriesPerSecond, faults: faults(run) };
  }),

  apart: (options) => Rig.use(async (rig) => {
    const api = await rig.postrider({ roles: "api" });
    await rig.postrider({ roles: "worker" });
    const flatOut = await rig.load(api, options);
    const paced = await rig.load(api, { ...options, ...AGAIN_AT_200 });
    return { deliveriesPerSecond: flatOut.deliveriesPerSecond, p50Ms: paced.p50Ms, p99Ms: paced.p99Ms, faults: faults(flatOut) + faults(paced) };
  }),

  "open-transaction": (options) => Rig.use(async (rig) => {
    const server = await rig.postrider();
    // While it is open, vacuum can remove nothing.
    await (await rig.connect()).query("begin isolation level repeatable read; select pg_current_xact_id()");
    const run = await rig.load(server, { ...options, seconds: 300 });
    return { "first minute deliveriesPerSecond": run.perSecondByMinute[0], "last minute deliveriesPerSecond": run.perSecondByMinute[4], faults: faults(run) };
  }),

  reads: () => Rig.use(besideAMillion),
  ...costs,
};
