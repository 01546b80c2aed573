export function sessionAdvice(): string {
  return `Your compositor has not started graphical-session.target, so add this to its config:

    sway      exec systemctl --user import-environment WAYLAND_DISPLAY DISPLAY && systemctl --user restart quickshell-polkit-agent
    Hyprland  exec-once = systemctl --user import-environment WAYLAND_DISPLAY DISPLAY && systemctl --user restart quickshell-polkit-agent
    niri      spawn-at-startup "sh" "-c" "systemctl --user import-environment WAYLAND_DISPLAY DISPLAY && systemctl --user restart quickshell-polkit-agent"`;
}
