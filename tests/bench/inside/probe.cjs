// Loaded into the agent ahead of its own code. It times requests at the sockets, and prints the heap on SIGUSR2.
const { Socket } = require("node:net");

const { push, write } = Socket.prototype;
let received;

Socket.prototype.push = function (chunk) {
  if (chunk?.includes("BeginAuthentication")) received = process.hrtime.bigint();
  return push.call(this, chunk);
};

Socket.prototype.write = function (data, ...rest) {
  const result = write.call(this, data, ...rest);
  if (typeof data === "string" && data.startsWith('{"type":"show_auth_dialog"')) {
    console.error(`shown ${Number(process.hrtime.bigint() - received) / 1e6}`);
  }
  return result;
};

process.on("SIGUSR2", () => {
  globalThis.gc();
  console.error(`heap ${process.memoryUsage().heapUsed / 1024}`);
});
