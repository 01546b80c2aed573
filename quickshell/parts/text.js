.pragma library

// Makes outside text, such as commands and names, safe to draw.

// Control characters, bidirectional marks, and the characters that draw as nothing. Qt's engine has no \p{…}.
const UNDRAWN = /[\x00-\x1f\x7f-\x9f\xad\u061c\u115f\u1160\u180e\u200b-\u200f\u2028-\u202e\u2060-\u206f\u3164\ufeff\uffa0\ufff9-\ufffc]/;
const INVISIBLE = new RegExp(`${UNDRAWN.source}|${/\udb40[\udc00-\udc7f]/.source}`, "g");
const NAMED = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
// The scripts that spell with ZWNJ and ZWJ: Arabic to Sinhala, Myanmar and Khmer.
const JOINING = /[\u0620-\u0dff\u1000-\u109f\u1780-\u17ff]/;
const RIGHT_TO_LEFT = /[\u0591-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]|[\ud802\ud803\ud83a\ud83b][\udc00-\udfff]/;
const RIGHT_TO_LEFT_RUNS = new RegExp(`(?:${RIGHT_TO_LEFT.source})+`, "g");
// What a right-to-left sentence quotes in Latin letters, or else a run of Latin words and paths.
const LATIN_RUNS = /([«“„「])([!-~][^«»“”„「」]*)(?=[»”“」])|(?:[~.]*\/|-*[A-Za-z0-9])(?:[ !#-&*-~]*[\w\/*])?/g;

function escaped(character) {
    return NAMED[character] ?? `\\u{${character.codePointAt(0).toString(16)}}`;
}

// Replaces each character that could hide or reorder text with an escape such as \u{202e}.
function visible(text) {
    return (text ?? "").replace(INVISIBLE, escaped);
}

// Keeps the parts in order from left to right, whatever script they are in.
function inOrder(text) {
    return text.replace(RIGHT_TO_LEFT_RUNS, "\u200e$&\u200e");
}

// Prepares a command, a path or an id, in which every character and its order matter.
function literal(text) {
    return inOrder(visible(text));
}

// Prepares a message or a name. A zero-width joiner stays where the language's spelling needs it, and a path keeps its
// order inside a right-to-left sentence.
function prose(text) {
    const spells = (found, at) => /[\u200c\u200d]/.test(found) && JOINING.test(text.charAt(at - 1));
    const clean = (text ?? "").replace(INVISIBLE, (found, at) => spells(found, at) ? found : escaped(found));
    if (!RIGHT_TO_LEFT.test(clean))
        return clean;
    const whole = run => /^[~.]*\/|^-|[\/*]$|^\d.*[A-Za-z]/.test(run) ? `\u2066${run}\u2069` : run;
    return clean.replace(LATIN_RUNS, (run, quote, quoted) => quote ? `${quote}\u2066${inOrder(quoted)}\u2069` : whole(run));
}

// Prepares one of PAM's notices, whose line breaks are kept.
function visibleLines(text) {
    return (text ?? "").split("\n").map(prose).join("\n");
}

// A command as one would type it, so that the bounds of its arguments show. Invisible characters are not yet marked.
function commandLine(command) {
    const quote = word => /^[\w@%+=:,.\/-]+$/.test(word) ? word : `'${word.replace(/'/g, "'\\''")}'`;
    return command.map(quote).join(" ");
}

// Fills %1 and %2 at once: with QString.arg, a "%2" in the first value would be filled too.
function fill(template, ...values) {
    // In a right-to-left sentence, each value keeps a direction of its own.
    const isolate = RIGHT_TO_LEFT.test(template) ? value => `\u2068${value}\u2069` : value => value;
    return template.replace(/%(\d)/g, (_, place) => isolate(values[place - 1]));
}

// The length in UTF-8. Each half of a surrogate pair counts as two bytes.
function byteLength(text) {
    return text.length + (text.match(/[^\x00-\x7f]/g) ?? []).length + (text.match(/[\u0800-\ud7ff\ue000-\uffff]/g) ?? []).length;
}

function fileUrl(path) {
    return `file://${path.split("/").map(encodeURIComponent).join("/")}`;
}

// The path of a file: URL.
function pathOf(url) {
    return decodeURIComponent(String(url).replace(/^file:\/\//, ""));
}

function initials(name) {
    const words = prose(name).replace(/[\u2066\u2069]/g, "").trim().split(/\s+/);
    return words.slice(0, 2).map(word => /^(?:[\ud800-\udbff].|.?)/.exec(word)[0]).join("").toUpperCase();
}
