// Starts and stops what a benchmark needs: a fresh PostgreSQL, the baseline, Postrider and the load generator.
import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";

export const here = (name) => path.join(import.meta.dirname, name);
const postgresBin = process.env.PG_BIN ?? execFileSync("pg_config", ["--bindir"], { encoding: "utf8" }).trim();
const postgresSettings = ["fsync=on", "synchronous_commit=on", "shared_buffers=1GB", "max_wal_size=4GB", "listen_addresses=127.0.0.1", "unix_socket_directories="];
const NOBODY = 65534;

export async function freePort() {
  const server = net.createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export async function until(what, check, seconds = 60) {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(20)) {
    if (await check().catch(() => false)) return;
  }
  throw new Error(`gave up waiting for ${what}`);
}

/** One run's processes. Whatever it starts ends with it, last first. */
export class Rig {
  #cleanups = [];
  #closed;

  static async use(work) {
    const rig = new Rig();
    const interrupted = () => rig.#close().then(() => process.exit(130));
    process.once("SIGINT", interrupted).once("SIGTERM", interrupted);
    try {
      await rig.#startPostgres();
      return await work(rig);
    } finally {
      process.off("SIGINT", interrupted).off("SIGTERM", interrupted);
      await rig.#close();
    }
  }

  onClose(cleanup) {
    this.#cleanups.push(cleanup);
  }

  async connect() {
    const client = new pg.Client(this.databaseUrl).on("error", () => {});
    await client.connect();
    this.onClose(() => client.end());
    return client;
  }

  /** Deliveries per second that PostgreSQL alone can store. */
  async floor(seconds) {
    await this.db.query(fs.readFileSync(here("floor-schema.sql"), "utf8"));
    const report = await this.#output(path.join(postgresBin, "pgbench"), ["-n", "-M", "prepared", "-c", "4", "-T", seconds, "-f", here("floor.sql"), this.databaseUrl]);
    return { deliveriesPerSecond: Math.round(50 * Number(/tps = ([\d.]+)/.exec(report)[1])) };
  }

  async baseline() {
    const port = await freePort();
    this.start(process.execPath, [here("baseline.mjs")], { env: { ...process.env, DATABASE_URL: this.databaseUrl, PORT: port } });
    await until("the baseline", () => new Promise((resolve, reject) => net.connect(port, "127.0.0.1", function () { resolve(this.destroy()); }).on("error", reject)));
    return { url: `http://127.0.0.1:${port}`, token: "unused" };
  }

  /** On default settings, but for letting it reach a receiver on loopback. */
  async postrider({ roles = "api,worker", javaFlags = [], settings = {} } = {}) {
    const port = await freePort();
    const url = `http://127.0.0.1:${port}`;
    const env = {
      PATH: process.env.PATH, JAVA_HOME: process.env.JAVA_HOME, JAVA_OPTS: [process.env.JAVA_OPTS ?? "", ...javaFlags].join(" "),
      POSTRIDER_DATABASE_URL: this.databaseUrl, POSTRIDER_PORT: port, POSTRIDER_ROLES: roles,
      POSTRIDER_ADMIN_TOKEN: this.secret, POSTRIDER_ENCRYPTION_KEY: this.secret,
      POSTRIDER_HTTPS_ONLY: "false", POSTRIDER_ALLOWED_SUBNETS: "127.0.0.1/32", POSTRIDER_LOG_LEVEL: "warn", ...settings,
    };
    const launchedAt = performance.now();
    const child = this.start(here("../bin/postrider"), ["serve"], { env, stdio: ["ignore", 2, 2] });
    await until("Postrider", async () => (await fetch(`${url}/api/v1/health`)).ok);
    const stop = () => (child.kill(), once(child, "exit"));
    const node = { url, pid: child.pid, stop, startSeconds: (performance.now() - launchedAt) / 1000 };
    if (!roles.includes("api")) return node;
    return this.tenant(node);
  }

  /** The node as a new tenant sees it. */
  async tenant(node) {
    const operator = { url: node.url, token: this.secret };
    const tenant = await call(operator, "POST", "/admin/v1/tenant", { name: "Benchmark" });
    const { token } = await call(operator, "POST", `/admin/v1/tenant/${tenant.id}/key`, { name: "load" });
    return { ...node, token, tenantId: tenant.id };
  }

  /** Of the server's processes, those that have ended too. */
  postgresCpuSeconds() {
    const { pid } = this.postgres;
    const children = fs.readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").trim().split(" ");
    try {
      return [pid, ...children].reduce((sum, each) => sum + cpuSeconds(each), 0);
    } catch (error) {
      // A child has ended meanwhile, and now counts with its parent.
      if (["ENOENT", "ESRCH"].includes(error.code)) return this.postgresCpuSeconds();
      throw error;
    }
  }

  /** Serves HTTP on loopback, and gives the port. */
  async receiver(handle) {
    const server = http.createServer({ requestTimeout: 0 }, handle).listen({ port: 0, host: "127.0.0.1", backlog: 4096 });
    await once(server, "listening");
    this.onClose(() => server.close().closeAllConnections());
    return server.address().port;
  }

  /** Calls `onMeasuring` when the warm-up is over. */
  async load({ url, token }, options, onMeasuring = () => {}) {
    const flags = Object.entries({ url, token, ...options }).flatMap(([name, value]) => [`--${name}`, String(value)]);
    return JSON.parse(await this.#output(process.execPath, [here("load.mjs"), ...flags], onMeasuring));
  }

  start(command, args, options, signal = "SIGKILL") {
    const child = spawn(command, args, { stdio: "ignore", ...options });
    const exited = once(child, "exit");
    this.onClose(() => (child.kill(signal), exited));
    return child;
  }

  async #startPostgres() {
    this.secret = randomBytes(32).toString("base64");
    this.folder = fs.mkdtempSync(path.join(os.tmpdir(), "postrider-bench-"));
    this.onClose(() => fs.rmSync(this.folder, { recursive: true, force: true }));
    // PostgreSQL refuses to run as root.
    const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
    if (user.uid) fs.chownSync(this.folder, NOBODY, NOBODY);
    const [data, passwordFile, password] = [path.join(this.folder, "data"), path.join(this.folder, "password"), randomBytes(16).toString("hex")];
    fs.writeFileSync(passwordFile, password);
    execFileSync(path.join(postgresBin, "initdb"), ["-D", data, "-U", "bench", "-E", "UTF8", "--locale=C", "-A", "scram-sha-256", "--pwfile", passwordFile], { ...user, cwd: this.folder });
    const port = await freePort();
    const settings = [...postgresSettings, ...(process.env.PG_SETTINGS?.split(" ") ?? [])].flatMap((setting) => ["-c", setting]);
    this.postgres = this.start(path.join(postgresBin, "postgres"), ["-D", data, "-p", port, ...settings], { ...user, cwd: this.folder }, "SIGQUIT");
    this.databaseUrl = `postgres://bench:${password}@127.0.0.1:${port}/postgres`;
    await until("PostgreSQL", async () => (this.db = await this.connect()));
  }

  async #output(command, args, onMessage) {
    const child = this.start(command, args, { stdio: ["ignore", "pipe", 2, onMessage ? "ipc" : "ignore"] });
    if (onMessage) child.once("message", onMessage);
    let text = "";
    child.stdout.on("data", (chunk) => (text += chunk));
    const [code] = await once(child, "close");
    if (code !== 0) throw new Error(`${path.basename(command)} exited with ${code}`);
    return text;
  }

  /** An interrupt and the failure that it causes both call this, and both must wait for the end. */
  #close() {
    return (this.#closed ??= (async () => {
      for (const cleanup of this.#cleanups.reverse()) await cleanup();
    })());
  }
}

export async function call({ url, token }, method, route, body) {
  const response = await fetch(url + route, { method, headers: { authorization: `Bearer ${token}` }, body: body && JSON.stringify(body) });
  if (!response.ok) throw new Error(`${route}: ${response.status} ${await response.text()}`);
  return response.status === 204 ? undefined : response.json();
}

/** What a process and its ended children have used so far, from Linux's /proc. */
function cpuSeconds(pid) {
  const fields = fs.readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ");
  return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) / 100;
}

export function usage(pid) {
  const residentKb = /VmRSS:\s+(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, "utf8"))[1];
  return { cpuSeconds: cpuSeconds(pid), residentMb: Math.round(residentKb / 1024) };
}
