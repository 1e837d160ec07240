// Runs a server's module unchanged, except that it listens on a free port of loopback, whatever it asks for.
import { Server } from "node:net";

const listen = Server.prototype.listen;
Server.prototype.listen = function () {
  return listen.call(this, 0, "127.0.0.1", () => console.log(`Listening on ${this.address().port}`));
};

await import(process.argv[2]);
