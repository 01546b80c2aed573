// Finds or sets up a container engine, and builds the desktop's image once.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { SET_UP_LOG } from "../../scripts/failed-step.js";
import { provideNode } from "./node.js";
import { whenListening } from "./remote.js";

const CONTAINERFILE = join(import.meta.dirname, "image/Containerfile");
const STEP = join(import.meta.dirname, "step.js");
const FOLDER_NAME = "polkit-engine-";
const BOOTSTRAPPED = "localhost/quickshell-polkit-agent-base:trixie";
// Below any host's hard limits, which a container may not exceed.
const ULIMITS = ["nofile=8192:8192", "nproc=8192:8192"];

const isRoot = process.getuid() === 0;
const mayInstall = isRoot && existsSync("/etc/debian_version");
const succeeds = ([program, ...args]) => spawnSync(program, args, { stdio: "ignore" }).status === 0;
const show = ([program, ...args]) => execFileSync(program, args, { stdio: ["ignore", 2, 2] });

/** Runs a long command with a line or two for its progress, and its output in the log. */
function step(title, command) {
  const { status } = spawnSync(process.execPath, [STEP, SET_UP_LOG, title, ...command], {
    stdio: ["ignore", 2, 2],
  });
  if (status !== 0) throw Object.assign(new Error(`${title} failed. See ${SET_UP_LOG}`), { reported: true });
}

function aptInstall(...packages) {
  const install =
    'apt-get update -q && DEBIAN_FRONTEND=noninteractive apt-get install -yq --no-install-recommends "$@"';
  step(`Installing ${packages.join(" and ")}`, ["sh", "-c", install, "sh", ...packages]);
}

/** Makes sure that the host has a program, which a Debian package provides. */
export function needProgram(program, debianPackage) {
  if (succeeds([program, "--version"])) return;
  if (!mayInstall) throw new Error(`This test needs ${program}. Debian has it in ${debianPackage}.`);
  aptInstall(debianPackage);
}

/** Makes the base image from the host's own Debian mirror, for hosts that reach no image registry. */
function bootstrapBase(engine, folder) {
  aptInstall("mmdebstrap", "debian-archive-keyring");
  const query = ["indextargets", "--format", "$(REPO_URI)", "Origin: Debian", "Label: Debian"];
  const [mirror] = execFileSync("apt-get", query, { encoding: "utf8" }).split("\n");
  const tar = join(folder, "base.tar");
  const keyring = "--keyring=/usr/share/keyrings/debian-archive-keyring.gpg";
  step("Bootstrapping Debian 13 (about a minute, once)", [
    "mmdebstrap",
    "--verbose",
    "--variant=apt",
    keyring,
    "trixie",
    tar,
    mirror,
  ]);
  step("Making it the base image", [...engine, "import", tar, BOOTSTRAPPED]);
}

function baseImage(engine, folder, justInstalled) {
  const has = (image) => succeeds([...engine, "image", "inspect", image]);
  if (has(BOOTSTRAPPED)) return BOOTSTRAPPED;
  if (!justInstalled) console.log("Pulling debian:trixie…");
  if (!justInstalled && (has("debian:trixie") || succeeds([...engine, "pull", "debian:trixie"])))
    return "debian:trixie";
  if (!mayInstall)
    throw new Error("debian:trixie can't be pulled. Check that your container engine reaches a registry.");
  bootstrapBase(engine, folder);
  return BOOTSTRAPPED;
}

/** `base` and `context` return the base image and the folder to build in. They are called only if it has to be built. */
function ensureImage(engine, target, { file, madeFrom, base, context }) {
  const digest = createHash("sha256").update(readFileSync(file)).update(madeFrom).digest("hex").slice(0, 12);
  const image = `localhost/quickshell-polkit-agent-${target}:${digest}`;
  if (succeeds([...engine, "image", "inspect", image])) return image;
  const options = [
    "--network",
    "host",
    "--build-arg",
    `BASE=${base()}`,
    ...ULIMITS.flatMap((limit) => ["--ulimit", limit]),
  ];
  step("Building the test desktop (a few minutes, once)", [
    ...engine,
    "build",
    ...options,
    "--target",
    target,
    "-t",
    image,
    "-f",
    file,
    context(),
  ]);
  return image;
}

/** The podman command, with settings of our own that work on hosts with no systemd. */
function podmanCommand(folder) {
  if (!isRoot) return ["podman"];
  const runtime = succeeds(["runc", "--version"]) ? 'runtime = "runc"' : "";
  const conf = join(folder, "containers.conf");
  const containers = `[containers]\npids_limit = 0\ndefault_ulimits = ${JSON.stringify(ULIMITS)}`;
  writeFileSync(
    conf,
    `${containers}\n[engine]\ncgroup_manager = "cgroupfs"\nevents_logger = "file"\n${runtime}\n`,
  );
  const podman = ["env", `CONTAINERS_CONF=${conf}`, "podman"];
  if (existsSync("/sys/fs/cgroup/cgroup.controllers")) return podman;
  // systemd needs cgroup v2. A mount namespace leaves the host's own mounts as they are.
  return ["unshare", "-m", "sh", "-c", 'mount -t cgroup2 none /sys/fs/cgroup && exec "$@"', "sh", ...podman];
}

/** Returns the image's name and a function that cleans up, and points testcontainers at the engine. */
export async function startEngine(target = "tests") {
  const folder = mkdtempSync(join(tmpdir(), FOLDER_NAME));
  // Docker's client would answer for the Podman of an earlier call, and can't build with it.
  const docker = !process.env.DOCKER_HOST?.includes(FOLDER_NAME) && succeeds(["docker", "info"]);
  const missing = !docker && !succeeds(["podman", "--version"]);
  if (missing && !mayInstall)
    throw new Error("The test desktop needs a container engine. Install Podman or Docker.");
  if (missing) {
    console.log("No container engine answers, so Podman is installed.");
    aptInstall("podman", "runc");
  }

  const engine = docker ? ["docker"] : podmanCommand(folder);
  const image = ensureImage(engine, target, {
    file: CONTAINERFILE,
    madeFrom: `${process.execPath} ${process.version}`,
    base: () => baseImage(engine, folder, missing),
    context() {
      provideNode(join(folder, "context/node"), step);
      return join(folder, "context");
    },
  });
  process.env.TESTCONTAINERS_RYUK_DISABLED = "true";
  let service;
  if (!docker) {
    const socket = join(folder, "podman.sock");
    process.env.DOCKER_HOST = `unix://${socket}`;
    service = spawn(
      engine[0],
      [...engine.slice(1), "system", "service", "--time=0", process.env.DOCKER_HOST],
      { stdio: "ignore" },
    );
    await whenListening(socket);
  }
  return {
    image,
    /** Builds a target of another Containerfile on top of the image. */
    derive: (name, file) =>
      ensureImage(engine, name, { file, madeFrom: image, base: () => image, context: () => dirname(file) }),
    run: (...args) => show([...engine, "run", "--rm", "--network", "none", ...args]),
    stop() {
      service?.kill();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
