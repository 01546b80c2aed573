.pragma library

const outerRidges = "M5 7.5a8.3 8.3 0 0 1 14 0M4.5 15v-2.5a7.5 7 0 0 1 .3-2M19.2 10.5q.7 3-.2 7";
const viewfinder = "M4 8V6q0-2 2-2h2M16 4h2q2 0 2 2v2M20 16v2q0 2-2 2h-2M8 20H6q-2 0-2-2v-2";
const board = "M4 6h16a1.5 1.5 0 0 1 1.5 1.5v9A1.5 1.5 0 0 1 20 18H4a1.5 1.5 0 0 1-1.5-1.5v-9A1.5 1.5 0 0 1 4 6z";
const PATHS = {
    lock: "M8 10.5V7.5a4 4 0 0 1 8 0v3M7 10.5h10a2 2 0 0 1 2 2v6a2 2 0 0 1-2 2H7a2 2 0 0 1-2-2v-6a2 2 0 0 1 2-2zM12 14.5v2",
    unlock: "M8 10.5V7.5a4 4 0 0 1 7.7-1.5M7 10.5h10a2 2 0 0 1 2 2v6a2 2 0 0 1-2 2H7a2 2 0 0 1-2-2v-6a2 2 0 0 1 2-2zM12 14.5v2",
    eye: "M2.5 12Q6 5.5 12 5.5T21.5 12Q18 18.5 12 18.5T2.5 12zM12 9.3a2.7 2.7 0 1 0 .01 0z",
    eyeOff: "M2.5 12Q6 5.5 12 5.5T21.5 12Q18 18.5 12 18.5T2.5 12zM4.5 20L19.5 4",
    key: "M9.5 7V2.5h5V7M8 7h8v11.5a3 3 0 0 1-3 3h-2a3 3 0 0 1-3-3zM12 12a1.7 1.7 0 1 0 .01 0z",
    fingerprint: `${outerRidges}M7.5 19q.8-2.5.6-7a3.9 4.3 0 0 1 7.8 0q.2 5.5-1.2 9M12 11.5q.3 6-1.2 9.5`,
    camera: `${viewfinder}M9 9.5v1M15 9.5v1M9 15q3 2.4 6 0`,
    keyboard: `${board}M6.5 10h.1M10.2 10h.1M13.8 10h.1M17.5 10h.1M8 14.3h8`,
    check: "M12 3a9 9 0 1 0 .01 0zM8 12.3l2.8 2.7L16 9.5",
    alert: "M12 3a9 9 0 1 0 .01 0zM12 7.5V13M12 16.4v.1",
    clock: "M12 3a9 9 0 1 0 .01 0zM12 7.5V12l3 2",
    unticked: "M7 4h10a3 3 0 0 1 3 3v10a3 3 0 0 1-3 3H7a3 3 0 0 1-3-3V7a3 3 0 0 1 3-3z",
    ticked: "M7 4h10a3 3 0 0 1 3 3v10a3 3 0 0 1-3 3H7a3 3 0 0 1-3-3V7a3 3 0 0 1 3-3zM8 12.3l2.8 2.7L16 9.5",
    spinner: "M12 3.5a8.5 8.5 0 1 1-8.5 8.5",
    wrapped: "M7 4v7a3 3 0 0 0 3 3h10M16 10l4 4-4 4",
    joined: "M4 14h2M11 14h2M18 14h2",
    down: "M7 10l5 5 5-5",
    up: "M7 14l5-5 5 5"
};

// A URL of the icon in this colour, which must be opaque.
function source(name, colour) {
    const stroke = `stroke="${colour}" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round"`;
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path fill="none" ${stroke} d="${PATHS[name]}"/></svg>`;
    return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}
