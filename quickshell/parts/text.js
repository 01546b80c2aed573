.pragma library

// Controls, bidirectional marks, and the characters that draw as nothing. Qt's engine has no \p{…}.
const INVISIBLE = /[\x00-\x1f\x7f-\x9f\xad\u061c\u115f\u1160\u180e\u200b-\u200f\u2028-\u202e\u2060-\u206f\u3164\ufeff\uffa0\ufff9-\ufffc]|\udb40[\udc00-\udc7f]/g;
const NAMED = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

// Spells out whatever could hide or reorder outside text.
function visible(text) {
    return (text ?? "").replace(INVISIBLE, found => NAMED[found] ?? `\\u{${found.codePointAt(0).toString(16)}}`);
}

// For PAM's notices, whose line breaks are meant.
function visibleLines(text) {
    return (text ?? "").split("\n").map(visible).join("\n");
}

// A command as one would type it, so that the bounds of its arguments show.
function commandLine(command) {
    const quote = word => /^[\w@%+=:,.\/-]+$/.test(word) ? word : `'${word.replace(/'/g, "'\\''")}'`;
    return visible((command ?? []).map(quote).join(" "));
}

// Fills %1 and %2 at once: with QString.arg, a "%2" in the first value would be filled too.
function fill(template, ...values) {
    return template.replace(/%(\d)/g, (_, place) => values[place - 1]);
}

function initials(name) {
    return visible(name).trim().split(/\s+/).slice(0, 2).map(word => /^(?:[\ud800-\udbff].|.?)/.exec(word)[0]).join("").toUpperCase();
}
