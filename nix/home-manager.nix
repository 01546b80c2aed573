# Does for a Home Manager user what `quickshell-polkit-agent install` does for others.
{
  config,
  lib,
  pkgs,
  ...
}:
let
  name = "quickshell-polkit-agent";
  cfg = config.services.${name};
  toml = pkgs.formats.toml { };
  settings = toml.generate "${name}-config.toml" cfg.settings;
  units = "${cfg.package}/lib/systemd/user";
  # The package's own unit, which changes with the settings so that a switch restarts the agent.
  # It lies in a folder because systemd takes a link to a file of another name for an alias.
  service = "${serviceFolder}/${name}.service";
  serviceFolder = pkgs.runCommand "${name}-unit" { } ''
    install -Dm644 -t "$out" ${units}/${name}.service
    printf '\n[Unit]\nX-Restart-Triggers=%s\n' ${settings} >> "$out/${name}.service"
  '';
in
{
  options.services.${name} = {
    enable = lib.mkEnableOption "the polkit authentication agent for Quickshell";

    package = lib.mkOption {
      type = lib.types.package;
      default = pkgs.callPackage ./package.nix { };
      defaultText = lib.literalMD "this flake's package, built with your nixpkgs";
      description = "The package of the agent.";
    };

    settings = lib.mkOption {
      inherit (toml) type;
      default = { };
      example = {
        max_attempts = 5;
      };
      description = "The content of {file}`config.toml`. While it is empty, the file is left to you.";
    };
  };

  config = lib.mkIf cfg.enable {
    home.packages = [ cfg.package ];

    xdg.configFile = {
      "${name}/config.toml" = lib.mkIf (cfg.settings != { }) { source = settings; };
      "quickshell/polkit".source = "${cfg.package}/lib/${name}/quickshell";
      "systemd/user/${name}.service".source = service;
      "systemd/user/${name}.socket".source = "${units}/${name}.socket";
      "systemd/user/graphical-session.target.wants/${name}.service".source = service;
      "systemd/user/sockets.target.wants/${name}.socket".source = "${units}/${name}.socket";
    };
  };
}
