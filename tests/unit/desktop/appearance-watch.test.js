import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { SAMPLES } from "../../desktop/palettes.js";
import { scratch } from "../scratch.js";

const { pywal, stylix, omarchy } = SAMPLES;
const recoloured = ({ text, colours }) => text.replace(colours.surface.slice(1), "010203");
/** Well over the watcher's delay: only waiting shows that something does not happen. */
const QUIET_MS = 500;

// The agent's part alone. A line of input is a request, and it prints a letter for each timer and each reader.
const [{ text: HOST }] = buildSync({
  stdin: {
    resolveDir: "src",
    contents: `import { serveAppearance } from "./desktop/appearance/watch.ts";
      const letters = { Timeout: "t", PROCESSWRAP: "r" };
      require("node:async_hooks").createHook({ init: (_, type) => letters[type] && require("node:fs").writeSync(1, letters[type]) }).enable();
      process.stdin.on("data", serveAppearance());`,
  },
  define: { __dirname: JSON.stringify(resolve("dist")) },
  bundle: true,
  write: false,
  platform: "node",
}).outputFiles;

function agent(files, prepare = () => ({})) {
  const home = scratch({ ...files, "run/host.cjs": HOST });
  const at = (path) => join(home, path);
  const env = { PATH: process.env.PATH, HOME: home, XDG_RUNTIME_DIR: at("run"), ...prepare(at) };
  const child = spawn(process.execPath, [at("run/host.cjs")], { env, stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => child.kill("SIGKILL"));
  let work = "";
  child.stdout.on("data", (letters) => (work += letters));
  const published = () => JSON.parse(readFileSync(at("run/quickshell-polkit-appearance/appearance.json")));
  const request = () => child.stdin.write("\n");
  const poll = (read) => expect.poll(read, { timeout: 30_000 });
  return {
    at,
    child,
    request,
    portalSays: (settings) => poll(() => published().portal).toMatchObject(settings),
    shows: (surface) => poll(() => published().palettes[0]?.surface).toBe(surface),
    readerStarts: () => ((work = ""), poll(() => work).toContain("r")),
    /** Waits for quiet, and returns what the action then sets off. */
    async workFor(action) {
      const readers = () => readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8");
      do work = "";
      while ((await sleep(QUIET_MS), work !== "" || readers() !== ""));
      action();
      await sleep(QUIET_MS);
      return work;
    },
  };
}

test("a palette that is rewritten, replaced or removed shows with no request", async () => {
  const { at, shows } = agent({ [pywal.path]: pywal.text });
  await shows(pywal.colours.surface);
  writeFileSync(at(pywal.path), recoloured(pywal));
  await shows("#010203");
  writeFileSync(at("new"), pywal.text);
  renameSync(at("new"), at(pywal.path));
  await shows(pywal.colours.surface);
  rmSync(at(pywal.path));
  await shows(undefined);
  writeFileSync(at(pywal.path), recoloured(pywal));
  await shows("#010203");
});

test("so does a folder that is swapped as Omarchy does, and a link as Home Manager does", async () => {
  const { at, shows } = agent({ [omarchy.path]: omarchy.text, "next/colors.toml": recoloured(omarchy) });
  await shows(omarchy.colours.surface);
  rmSync(at(dirname(omarchy.path)), { recursive: true });
  renameSync(at("next"), at(dirname(omarchy.path)));
  await shows("#010203");

  const linked = agent({ a: stylix.text, b: recoloured(stylix), ".config/stylix/other": "" }, (at) =>
    symlinkSync(at("a"), at(stylix.path)),
  );
  await linked.shows(stylix.colours.surface);
  symlinkSync(linked.at("b"), linked.at("link"));
  renameSync(linked.at("link"), linked.at(stylix.path));
  await linked.shows("#010203");
});

test("other programs' files wake nothing, and a request starts a reader only after a change", async () => {
  const { at, shows, request, workFor } = agent({ [pywal.path]: pywal.text, ".config/rc": "" });
  await shows(pywal.colours.surface);
  // With no display, the portal is first asked for at a request.
  await workFor(request);
  const others = [".history", ".config/rc", ".cache/log", ".cache/wal/sequences"];
  expect(await workFor(() => others.forEach((path) => writeFileSync(at(path), "x")))).toBe("");
  expect(await workFor(request)).not.toContain("r");

  mkdirSync(at(dirname(stylix.path)));
  writeFileSync(at(stylix.path), stylix.text);
  request();
  await shows(stylix.colours.surface);
});

test("a dead mount holds up neither another palette nor the exit", async () => {
  const { at, child, shows, request, readerStarts } = agent(
    { [stylix.path]: stylix.text, [pywal.path]: pywal.text },
    (at) => {
      execFileSync("mkfifo", [at("fifo")]);
      const NODE_OPTIONS = `--require ${JSON.stringify(resolve("tests/unit/describe/dead-mount.cjs"))}`;
      return { NODE_OPTIONS, DEAD_MOUNT: at(".cache"), DEAD_FIFO: at("fifo") };
    },
  );
  await shows(stylix.colours.surface);
  writeFileSync(at(stylix.path), recoloured(stylix));
  await shows("#010203");

  request();
  await readerStarts();
  const reader = readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8").trim();
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
  // It was not waited for, and it ends by itself.
  const state = () =>
    execFileSync("sh", ["-c", `cut -d' ' -f3 /proc/${reader}/stat 2>/dev/null; :`]).toString();
  expect(state()).toMatch(/[RSD]/);
  await expect.poll(state, { timeout: 30_000 }).not.toMatch(/[RSD]/);
});

const onBusyMachine = (env) => () => ({
  NODE_OPTIONS: `--require ${JSON.stringify(resolve("tests/unit/desktop/busy-machine.cjs"))}`,
  ...env,
});

/** An agent whose reader has stopped in the middle of reading a palette that was just written. */
async function withStoppedReader(env) {
  const running = agent({ [pywal.path]: pywal.text }, onBusyMachine(env));
  const { at, child, shows, workFor } = running;
  await shows(pywal.colours.surface);
  await workFor(() => {});
  writeFileSync(at("run/stop"), "");
  writeFileSync(at(pywal.path), recoloured(pywal));
  const reader = () => readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, "utf8").trim();
  await expect
    .poll(() => readFileSync(`/proc/${reader()}/stat`, "utf8"), { timeout: 30_000 })
    .toMatch(/\) T /);
  return { ...running, reader: Number(reader()) };
}

test.each([
  ["a file's time limit", {}],
  ["the 15 s that doctor gives it", { HURRY: "1" }],
])("a palette shows though its reader gets no processor for longer than %s", async (_, env) => {
  const { shows, reader } = await withStoppedReader(env);
  // The stall is the input here, so it has a length.
  await sleep(2200);
  process.kill(reader, "SIGCONT");
  await shows("#010203");
});

test("a palette that is written while a reader dies is not forgotten", async () => {
  const { at, shows, reader } = await withStoppedReader();
  writeFileSync(at(pywal.path), recoloured(pywal).replace("010203", "040506"));
  await sleep(QUIET_MS);
  process.kill(reader, "SIGKILL");
  await shows("#040506");
});

test("a folder that is made just as the watches are set is watched too", async () => {
  const theme = dirname(omarchy.path);
  const files = { [pywal.path]: pywal.text, [join(theme, "../../other")]: "" };
  const { at, shows, workFor } = agent(files, onBusyMachine());
  await shows(pywal.colours.surface);
  await workFor(() => {
    writeFileSync(at("run/mkdir"), at(theme));
    mkdirSync(at(dirname(theme)));
  });
  await expect.poll(() => existsSync(at(theme)), { timeout: 30_000 }).toBe(true);
  writeFileSync(at(omarchy.path), omarchy.text);
  await shows(omarchy.colours.surface);
});

test("a portal that is late holds up no palette, and its answer still counts", async () => {
  const reply = { data: [{ "org.freedesktop.appearance": { "color-scheme": { data: 2 } } }] };
  // Stands in for busctl, and answers once the test has made a file.
  const busctl = `#!/bin/sh
    for _ in $(seq 300); do [ -e "$HOME/run/answer" ] && exec echo '${JSON.stringify(reply)}'; sleep 0.1; done`;
  const { at, shows, portalSays } = agent({ [pywal.path]: pywal.text, "bin/busctl": busctl }, (at) => {
    chmodSync(at("bin/busctl"), 0o755);
    return { PATH: `${at("bin")}:${process.env.PATH}` };
  });
  await shows(pywal.colours.surface);
  writeFileSync(at(pywal.path), recoloured(pywal));
  await shows("#010203");
  writeFileSync(at("run/answer"), "");
  await portalSays({ dark: false });
  await shows("#010203");
});
