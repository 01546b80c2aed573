// Lets the host run programs and reach sockets in here: an `exec` through the engine takes most of a second.
// A connection's first line is {argv, env} or {path}. Closing it kills the program.
import { spawn } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { createInterface } from "node:readline";

function run(host, { argv, env }) {
  const tell = (event) => host.write(`${JSON.stringify(event)}\n`);
  const child = spawn(argv[0], argv.slice(1), { env: { ...process.env, ...env }, detached: true });
  const exited = new Promise((resolve) => child.on("exit", resolve));
  const kill = (signal) => {
    try {
      process.kill(-child.pid, signal);
    } catch {
      // It has gone already.
    }
    // A child in a group of its own, as waybar's are, would hold these open and so hide the exit.
    if (signal === "SIGKILL")
      void exited.then(() => setTimeout(() => child.stdio.forEach((pipe) => pipe.destroy()), 500));
  };
  tell({ pid: child.pid });
  child.stdin.on("error", () => {});
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => tell({ name, text }));
  child.on("error", (error) => tell({ name: "stderr", text: error.message }));
  child.on("close", (code, signal) => tell({ exit: signal ?? code }));
  createInterface({ input: host })
    .on("error", () => {})
    .on("line", (line) => {
      const { input, signal } = JSON.parse(line);
      if (signal) kill(signal);
      else if (input === null) child.stdin.end();
      else child.stdin.write(Buffer.from(input, "base64"));
    });
  host.on("close", () => kill("SIGKILL"));
}

function bridge(host, path) {
  const socket = connect(path).on("error", () => {});
  host.pipe(socket).pipe(host);
  socket.on("close", () => host.destroySoon());
  host.on("close", () => socket.destroy());
}

const path = process.argv[2];
rmSync(path, { force: true });
createServer((host) => {
  host.on("error", () => {});
  let head = Buffer.alloc(0);
  host.on("data", function readRequest(chunk) {
    head = Buffer.concat([head, chunk]);
    const end = head.indexOf("\n");
    if (end === -1) return;
    host
      .off("data", readRequest)
      .pause()
      .unshift(head.subarray(end + 1));
    const request = JSON.parse(head.subarray(0, end));
    if (request.path) bridge(host, request.path);
    else run(host, request);
  });
}).listen(path, () => chmodSync(path, 0o777));
