// How long lists and statistics take.
import { median } from "./figures.mjs";
import { call, freePort } from "./rig.mjs";
import { seedApplications, seedBacklog, seedHistory, settle } from "./seed.mjs";

/** The median of 101 calls of each route, or of as many as fit into five seconds. */
export async function timeReads(server, routes) {
  const figures = {};
  for (const [name, route] of Object.entries(routes)) {
    const times = [];
    for (const end = performance.now() + 5000; times.length < 101 && performance.now() < end; ) {
      const start = performance.now();
      const response = await fetch(server.url + route, { headers: { authorization: `Bearer ${server.token}`, "hx-request": "true" } });
      await response.arrayBuffer();
      if (response.status !== 200) throw new Error(`${route}: ${response.status}`);
      times.push(performance.now() - start);
    }
    figures[`${name} ms`] = median(times);
  }
  return figures;
}

/** Two applications with one endpoint each: one has a million deliveries waiting, and one has a million behind it. Both are from 20 days. */
export async function besideAMillion(rig) {
  const server = await rig.postrider();
  const { ids } = await seedApplications(rig, server, { name: "large", apps: 3, endpointsEach: 1, port: await freePort() });
  const [behind, busy] = await Promise.all(ids.map(async (id) => {
    const app = `/api/v1/app/${id}`;
    const endpointId = (await call(server, "GET", `${app}/endpoint`)).data[0].id;
    return { app, endpoint: `${app}/endpoint/${endpointId}`, attempts: `${app}/attempt/endpoint/${endpointId}` };
  }));
  await call(server, "PATCH", `${behind.endpoint}/delivery`, { paused: true });
  await seedBacklog(rig, ids[0], 1_000_000);
  await rig.db.query("update postrider.outbox set failures = 1 where message_id like '%000'");
  await seedHistory(rig, [ids[1]], 1_000_000, `case when number < 100 then '{retired,revived}' when number = 999 and n > 990 then '{revived}'
    when n = 0 then '{rare}' when n % 4 = 1 then '{common}' end::text[]`);
  await seedHistory(rig, [ids[2]], 250_000, `'{elsewhere}'::text[]`);
  await settle(rig);

  const routes = {};
  for (const [name, { endpoint }] of Object.entries({ backlog: behind, history: busy })) {
    routes[`${name} stats`] = `${endpoint}/stats`;
    routes[`${name} sending`] = `${endpoint}/msg?status=3`;
  }
  routes["history attempts"] = busy.attempts;
  for (const [name, list] of Object.entries({ messages: `${busy.app}/msg`, deliveries: `${busy.endpoint}/msg`, attempts: busy.attempts })) {
    for (const label of ["common", "rare", "elsewhere", "retired", "revived"]) routes[`${name}, ${label} tag`] = `${list}?tag=${label}`;
    routes[`${name}, rare channel`] = `${list}?channel=rare`;
  }
  return timeReads(server, routes);
}
