# The part of node_modules that the build needs, from package-lock.json.
# nixpkgs' own npm helpers need a lock with URLs, and ours has none. Here npm finds each tarball, and the
# lock's hash checks it, so there is no second hash to keep up to date.
{
  lib,
  runCommand,
  stdenvNoCC,
  nodejs,
  cacert,
}:
let
  locked = (lib.importJSON ../package-lock.json).packages;
  notForBuilding = "@eslint/.*|@types/.*|esbuild-wasm|eslint|fast-check|optional-addon|prettier|testcontainers|typescript-7|typescript-eslint|vitest";
  cpu = if stdenvNoCC.hostPlatform.isAarch64 then "arm64" else "x64";

  # Where Node finds `name` from the package at `from`.
  locate =
    from: name:
    let
      nested = "${from}/node_modules/${name}";
      parent = builtins.match "(.*)/node_modules/.*" from;
    in
    if locked ? ${nested} then
      nested
    else if parent == null then
      "node_modules/${name}"
    else
      locate (lib.head parent) name;

  # The one optional dependency that is needed is esbuild's own program.
  dependenciesOf =
    path:
    lib.attrNames (locked.${path}.dependencies or { })
    ++ lib.optional (path == "node_modules/esbuild") "@esbuild/linux-${cpu}";

  needed = builtins.genericClosure {
    startSet = map (name: { key = "node_modules/${name}"; }) (
      lib.filter (name: builtins.match notForBuilding name == null) (lib.attrNames locked."".devDependencies)
    );
    operator = { key }: map (name: { key = locate key name; }) (dependenciesOf key);
  };

  tarball =
    path:
    let
      inherit (locked.${path}) version integrity;
      name = locked.${path}.name or (lib.last (lib.splitString "node_modules/" path));
    in
    runCommand "${lib.strings.sanitizeDerivationName name}-${version}.tgz"
      {
        nativeBuildInputs = [ nodejs ];
        outputHash = integrity;
        outputHashMode = "flat";
        NODE_EXTRA_CA_CERTS = "${cacert}/etc/ssl/certs/ca-bundle.crt";
        impureEnvVars = lib.fetchers.proxyImpureEnvVars;
      }
      ''
        HOME=$TMPDIR npm pack --silent --no-update-notifier ${lib.escapeShellArg "${name}@${version}"}
        mv ./*.tgz "$out"
      '';
in
runCommand "quickshell-polkit-agent-node-modules" { } (
  lib.concatMapStrings (
    { key }:
    ''
      mkdir -p "$out/${key}"
      tar -xzf ${tarball key} -C "$out/${key}" --strip-components=1 --delay-directory-restore
      chmod -R u+rwX "$out/${key}"
    ''
  ) needed
)
