// Ten minutes flat out, with controls that show how the speed of the processor and the disk changes meanwhile.
import { createHash } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { faults, median, prefixed } from "./figures.mjs";
import { Rig, usage } from "./rig.mjs";

const MINUTES = 10;
const page = Buffer.alloc(8192);
const memory = new Int32Array(1 << 24).fill(1);
let place = 0;

/** Reads that miss the caches, and hashing. In processor time, so that waiting for a core does not count. */
function timeFixedWork() {
  const before = process.cpuUsage();
  for (let i = 0; i < 5000; i++) place = (Math.imul(place, 1_664_525) + memory[place]) & (memory.length - 1);
  for (let i = 0; i < 100; i++) createHash("md5").update(page).digest();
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
  const run = await rig.load(server, { ...options, seconds: MINUTES * 60 }, () => {
    watching = watchMinutes(rig, server);
    // Its failure is thrown below, where the rig cleans up.
    watching.catch(() => {});
  });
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
