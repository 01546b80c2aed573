.pragma library

// Finds the active layout's name in what each compositor says. It is empty unless there is more than one layout.

// The keyboards after a reply to get_inputs or an input event. The one whose layout was switched last comes first.
function swayKeyboards(known, message) {
    const hasLayout = input => Boolean(input.xkb_active_layout_name);
    // Power buttons and lid switches are keyboards too, and stay on the first layout.
    if (Array.isArray(message))
        return message.filter(hasLayout).sort((one, other) => other.xkb_active_layout_index - one.xkb_active_layout_index);
    if (!hasLayout(message.input))
        return known;
    const others = known.filter(({ identifier }) => identifier !== message.input.identifier);
    if (message.change === "xkb_layout")
        return [message.input, ...others];
    if (message.change === "removed")
        return others;
    const isNew = others.length === known.length;
    if (isNew)
        return [...known, message.input];
    return known.map(input => others.includes(input) ? input : message.input);
}

// sway does not say which keyboard is being typed on, so keyboards with one layout each give no name.
function ofSway(keyboards) {
    return keyboards.find(input => input.xkb_layout_names.length > 1)?.xkb_active_layout_name ?? "";
}

// `main` marks the keyboard that was last typed on.
function ofHyprland({ keyboards }) {
    const main = keyboards.find(keyboard => keyboard.main);
    const several = main?.layout.includes(",") || keyboards.some(({ layout }) => layout !== main?.layout);
    return main && several && !["none", "error"].includes(main.active_keymap) ? main.active_keymap : "";
}

function niriLayouts(known, event) {
    if (event.KeyboardLayoutSwitched)
        return { names: known.names, current_idx: event.KeyboardLayoutSwitched.idx };
    return event.KeyboardLayoutsChanged?.keyboard_layouts ?? known;
}

function ofNiri(layouts) {
    return layouts?.names.length > 1 ? layouts.names[layouts.current_idx] ?? "" : "";
}
