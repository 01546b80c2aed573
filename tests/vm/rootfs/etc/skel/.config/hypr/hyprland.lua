-- Small and plain, because every pixel is drawn by an emulated processor.
hl.monitor({ output = "", mode = "400x300@60", position = "auto", scale = 0.5 })
hl.config({
  animations = { enabled = false },
  decoration = { blur = { enabled = false }, shadow = { enabled = false } },
  render = { cm_enabled = false },
  xwayland = { enabled = false },
  -- A key's release can come seconds late.
  input = { repeat_rate = 0 },
  misc = {
    disable_hyprland_logo = true,
    disable_splash_rendering = true,
    disable_hyprland_guiutils_check = true,
    enable_anr_dialog = false,
    background_color = 0xff66799e,
  },
  ecosystem = { no_update_news = true, no_donation_nag = true },
})
hl.on("hyprland.start", function() hl.exec_cmd("node /opt/test/driver.mjs /mnt/control/session.sock") end)
