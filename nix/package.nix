{
  lib,
  stdenvNoCC,
  callPackage,
  nodejs_26,
  quickshell,
  systemd,
}:
let
  nodejs = nodejs_26;
  inherit (lib.importJSON ../package.json) name version description license;
  modules = callPackage ./node-modules.nix { inherit nodejs; };
  # These go at the end of PATH, because the user's own Quickshell may be newer.
  path = lib.makeBinPath [
    quickshell
    systemd
  ];
in
stdenvNoCC.mkDerivation {
  pname = name;
  inherit version;
  src = lib.cleanSourceWith {
    name = "source";
    src = ../.;
    filter = file: _: !lib.elem (baseNameOf file) [ ".git" ".cache" "node_modules" "dist" "out" "result" ];
  };

  nativeBuildInputs = [ nodejs ];

  buildPhase = ''
    runHook preBuild
    # The bundles name the paths of their sources. With a link here, the package would depend on all of node_modules.
    cp -r ${modules}/node_modules .
    node scripts/build.js
    substituteInPlace dist/${name}.cjs \
      --replace-fail 'exec node ' 'PATH="$PATH":${path} exec ${lib.getExe nodejs} '
    runHook postBuild
  '';

  installPhase = ''
    runHook preInstall
    make -C packaging install PREFIX="$out" ADDON= COMMAND="$out/bin/${name}"
    runHook postInstall
  '';

  meta = {
    inherit description;
    # Ours, and those of the bundled libraries.
    license = map lib.getLicenseFromSpdxId (lib.splitString " AND " license);
    mainProgram = name;
    platforms = [
      "x86_64-linux"
      "aarch64-linux"
    ];
  };
}
