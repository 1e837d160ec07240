// Reads a JSON list of Kubernetes objects, and prints a line for each fault that their schemas find.
import { readFileSync } from "node:fs";

const OPERATORS = {
  "keda.sh": "@kubernetes-models/keda",
  "monitoring.coreos.com": "@kubernetes-models/prometheus-operator",
};

// The schemas let unknown fields pass, where the API server drops or refuses them. A field is unknown if its
// object's validator looks at other fields and never at this one.
function watched(value, path, visits) {
  if (value === null || typeof value !== "object") return value;
  const entries = Object.entries(value).map(([key, child]) => [key, watched(child, `${path}/${key}`, visits)]);
  if (Array.isArray(value)) return entries.map(([, child]) => child);
  const read = new Set();
  visits.push({ path, fields: Object.keys(value), read });
  return new Proxy(Object.fromEntries(entries), {
    get(target, field) {
      read.add(field);
      return target[field];
    },
  });
}

async function faults(object) {
  const { apiVersion, kind } = object;
  const models = OPERATORS[apiVersion.split("/")[0]] ?? "kubernetes-models";
  const model = await import(`${models}/${apiVersion}/${kind}`).catch(() => null);
  if (!model) return ["has no schema"];
  const visits = [];
  try {
    model[kind].prototype.validate.call(watched(object, "", visits));
  } catch (error) {
    return [error.message];
  }
  return visits
    .filter(({ read }) => read.size > 0)
    .flatMap(({ path, fields, read }) => fields.filter((field) => !read.has(field)).map((field) => `${path}/${field} is unknown`));
}

for (const object of JSON.parse(readFileSync(process.argv[2], "utf8"))) {
  for (const fault of await faults(object)) console.log(`${object.kind}: ${fault}`);
}
