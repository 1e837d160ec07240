// Ten minutes flat out. Controls beside the rate tell a slower machine from a slower server.
import { createHash } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { faults, median, prefixed } from "./figures.mjs";
import { Rig, usage } from "./rig.mjs";

const MINUTES = 10;
const page = Buffer.alloc(8192);

/** In processor time, so that waiting for a core does not count. */
function timeFixedWork() {
  const before = process.cpuUsage();
  for (let i = 0; i < 200; i++) createHash("sha1").update(JSON.stringify(Array.from(page.subarray(0, 256)))).digest();
  const { user, system } = process.cpuUsage(before);
  return user + system;
}

async function timeFlush(file) {
  const start = performance.now();
  await file.write(page, 0, page.length, 0);
  await file.datasync();
  return performance.now() - start;
}

async function watchMinutes(rig, server) {
  const file = await fs.open(path.join(rig.folder, "control"), "w");
  rig.onClose(() => file.close());
  const spent = () => ({ postgres: rig.postgresCpuSeconds(), node: usage(server.pid).cpuSeconds });
  const start = performance.now();
  const minutes = [];
  while (minutes.length < MINUTES) {
    const [before, work, flushes] = [spent(), [], []];
    for (; performance.now() < start + (minutes.length + 1) * 60_000; await sleep(500)) {
      work.push(timeFixedWork());
      flushes.push(await timeFlush(file));
    }
    const after = spent();
    minutes.push({ postgres: after.postgres - before.postgres, node: after.node - before.node, work, flushes, residentMb: usage(server.pid).residentMb });
  }
  return minutes;
}

export const soak = (options) => Rig.use(async (rig) => {
  const server = await rig.postrider({ javaFlags: ["-Xmx256m"] });
  let watching;
  const run = await rig.load(server, { ...options, seconds: MINUTES * 60 }, () => (watching = watchMinutes(rig, server)));
  const minutes = await watching;
  function figuresOf(minute) {
    const [{ postgres, node, work, flushes, residentMb }, rate] = [minutes[minute], run.perSecondByMinute[minute]];
    const each = (seconds) => (seconds * 1e6) / (rate * 60);
    return {
      deliveriesPerSecond: rate, residentMb, "PostgreSQL µs": each(postgres), "node µs": each(node),
      "fixed work µs": median(work), "flush ms": median(flushes),
    };
  }
  return {
    ...Object.fromEntries(run.perSecondByMinute.map((rate, minute) => [`minute ${minute + 1}`, rate])),
    ...prefixed("second minute", figuresOf(1)), ...prefixed("last minute", figuresOf(MINUTES - 1)), faults: faults(run),
  };
});
