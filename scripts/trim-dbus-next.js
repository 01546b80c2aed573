// Leaves the parts of dbus-next that the agent does not use out of the bundles, which saves memory and start-up time.
// The replacements depend on dbus-next's private layout, so package.json pins its exact version.

/** The code that takes the place of each module, by the name under which dbus-next requires it. */
export const REPLACEMENTS = {
  // dbus-next falls back to node:net when loading this throws.
  usocket: `throw new Error("not bundled")`,
  // These find the session bus through an X server, or reach a bus through a child process.
  "./address-x11": "",
  "event-stream": "",
  // Node has BigInt of its own.
  jsbi: "",
  // This serves introspection data. dbus-next makes a builder for each connection, so the class has to exist.
  xml2js: "exports.Builder = class {}",
  // This is for cookie authentication. The system bus uses the EXTERNAL mechanism.
  crypto: "",
  // These are dbus-next's ways of serving and calling objects. The agent handles every raw message itself.
  "./service/handlers": "module.exports = () => false",
  "./lib/service/interface": "",
  "./service/object": "",
  "./client/proxy-object": "",
  // Node's whole assert module would be loaded for two checks.
  assert: `const ok = (module.exports = (holds) => { if (!holds) throw new Error("bad D-Bus variant"); });
    ok.strictEqual = (one, other) => ok(one === other);`,
};

/**
 * An esbuild plugin for a build that includes dbus-next. It fails the build if a replacement matches no import,
 * because the real module may then be back in the bundle under another name.
 */
export function trimDbusNext(replacements = REPLACEMENTS) {
  return {
    name: "trim-dbus-next",
    setup(bundler) {
      const unmatched = new Set(Object.keys(replacements));
      bundler.onResolve({ filter: /./ }, ({ path, importer }) => {
        if (!importer.includes("node_modules/dbus-next/") || !Object.hasOwn(replacements, path)) return;
        unmatched.delete(path);
        return { path, namespace: "replaced" };
      });
      bundler.onLoad({ filter: /./, namespace: "replaced" }, ({ path }) => ({
        contents: replacements[path],
      }));
      bundler.onEnd(() => ({
        errors: [...unmatched].map((name) => ({
          text: `dbus-next no longer requires "${name}". Update its replacement in scripts/trim-dbus-next.js.`,
        })),
      }));
    },
  };
}
