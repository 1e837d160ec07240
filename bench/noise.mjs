// The noisy workloads of the case "neighbour". Each prepares a tenant of its own, and gives a function that makes the
// noise until its signal aborts.
import { once } from "node:events";
import http from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { call } from "./rig.mjs";
import { seedApplications } from "./seed.mjs";

const MESSAGE = { eventType: "a", payload: {} };

async function application(rig, tenant, endpoints, handle = (request, response) => request.resume().on("end", () => response.end())) {
  const port = await rig.receiver(handle);
  const { ids: [id] } = await seedApplications(rig, tenant, { name: "noisy", apps: 1, endpointsEach: endpoints, port });
  const app = `/api/v1/app/${id}`;
  const endpointId = (await call(tenant, "GET", `${app}/endpoint?limit=1`)).data[0].id;
  return { id, app, endpointId, endpoint: `${app}/endpoint/${endpointId}` };
}

/**
 * Clients that each make one request after another, and obey Retry-After. They share the node's cores, so they use
 * node:http, which costs a fraction of fetch.
 */
async function crowd({ url, token }, signal, clients, method, route, bodyOf) {
  const agent = new http.Agent({ keepAlive: true });
  let made = 0;
  await Promise.all(Array.from({ length: clients }, async () => {
    while (!signal.aborted) {
      const request = http.request(url + route, { method, agent, headers: { authorization: `Bearer ${token}` } }).on("error", () => {});
      const [response] = await once(request.end(bodyOf(made++)), "response");
      await once(response.resume(), "end");
      const { statusCode: status, headers } = response;
      if (status >= 300 && ![422, 429, 503].includes(status)) throw new Error(`${route}: ${status}`);
      if (headers["retry-after"]) await sleep(headers["retry-after"] * 1000, null, { signal }).catch(() => {});
    }
  }));
  agent.destroy();
}

export const workloads = {
  async gone(rig, noisy) {
    const { app } = await application(rig, noisy, 3000, (request, response) => request.resume().on("end", () => response.writeHead(410).end()));
    return () => call(noisy, "POST", `${app}/msg`, MESSAGE);
  },

  async lock(rig, noisy) {
    const { endpoint, endpointId } = await application(rig, noisy, 1);
    const holder = await rig.connect();
    return async (signal) => {
      await holder.query("begin");
      await holder.query("select from postrider.endpoint where id = $1 for no key update", [endpointId]);
      const released = once(signal, "abort").then(() => holder.query("rollback"));
      await Promise.all([released, crowd(noisy, signal, 600, "PATCH", endpoint, (n) => JSON.stringify({ description: `No. ${n}` }))]);
    };
  },

  async scripts(rig, noisy) {
    const { endpoint } = await application(rig, noisy, 1);
    // The parser compares each declaration with all before it.
    const code = `function handler(webhook) { let ${Array.from({ length: 10_000 }, (_, n) => `_${n.toString(36)}`)}; return webhook; }`;
    return (signal) => crowd(noisy, signal, 30, "PATCH", `${endpoint}/transformation`, (n) => JSON.stringify({ code: `${code} // ${n}` }));
  },

  async dense(rig, noisy) {
    const { app } = await application(rig, noisy, 1);
    const body = Buffer.from(`{"x":[${"{},".repeat(699_000)}{}]}`);
    return (signal) => crowd(noisy, signal, 6, "PATCH", app, () => body);
  },

  async delete(rig, noisy) {
    const { id, app } = await application(rig, noisy, 100);
    await rig.db.query("update postrider.endpoint set paused_at = now() where app_id = $1", [id]);
    await rig.db.query("select postrider.send($1, $2, 'a', '{}') from generate_series(1, 1000)", [noisy.tenantId, id]);
    return () => call(noisy, "DELETE", app);
  },

  async bursts(rig, noisy) {
    const { app } = await application(rig, noisy, 1000);
    return async (signal) => {
      while (!signal.aborted) {
        await call(noisy, "POST", `${app}/msg`, MESSAGE);
        await sleep(1000, null, { signal }).catch(() => {});
      }
    };
  },

  async wide(rig, noisy) {
    const { app } = await application(rig, noisy, 5000);
    return (signal) => crowd(noisy, signal, 64, "POST", `${app}/msg`, () => JSON.stringify(MESSAGE));
  },

  /** The only one in the measured tenant itself. */
  async hanging(rig, _, measured) {
    const sockets = new Set();
    let hanging = true;
    const { app } = await application(rig, measured, 5000, ({ socket }) => (hanging ? sockets.add(socket) : socket.destroy()));
    return async (signal) => {
      // An attempt takes 15 s, so each endpoint always has a delivery to make.
      while (!signal.aborted) {
        await call(measured, "POST", `${app}/msg`, MESSAGE);
        await sleep(10_000, null, { signal }).catch(() => {});
      }
      hanging = false;
      sockets.forEach((socket) => socket.destroy());
    };
  },
};
