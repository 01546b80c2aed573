{
  description = "A polkit authentication agent for Quickshell, Hyprland, sway and niri";

  inputs.nixpkgs.url = "github:NixOS/nixpkgs/nixos-unstable";

  outputs =
    { self, nixpkgs }:
    {
      packages = nixpkgs.lib.genAttrs [ "x86_64-linux" "aarch64-linux" ] (system: rec {
        quickshell-polkit-agent = nixpkgs.legacyPackages.${system}.callPackage ./nix/package.nix { };
        default = quickshell-polkit-agent;
      });

      homeModules.default = ./nix/home-manager.nix;
      # The name that older configurations look for.
      homeManagerModules = self.homeModules;
    };
}
