// Howdy and Gaze are not packaged, so stand-in.c is built under their names. `touch` in stacks.js gives the camera's verdict.
import { join } from "node:path";
import { startEngine } from "../engine.js";

const beside = (name) => join(import.meta.dirname, name);

export const HOWDY = "sufficient /opt/faces/pam_howdy.so";
export const GAZE = "sufficient /opt/faces/pam_gaze.so";

/** Builds both modules into a folder of the host's, and returns its mount. */
export async function buildFaces(folder) {
  const shared = { ...process.env };
  const engine = await startEngine();
  try {
    const image = engine.derive("faces", beside("Containerfile"));
    const build = "gcc -shared -fPIC -w /src/stand-in.c -lpam -o";
    const script = `${build} /out/pam_gaze.so && ${build} /out/pam_howdy.so -DHOWDY && chmod -R a+rX /out`;
    engine.run("-v", `${beside(".")}:/src:ro`, "-v", `${folder}:/out`, image, "sh", "-c", script);
  } finally {
    engine.stop();
    Object.assign(process.env, shared); // The desktop boots on the engine that the suite started.
  }
  return { source: folder, target: "/opt/faces", mode: "ro" };
}
