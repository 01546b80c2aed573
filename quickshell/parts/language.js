.pragma library

// Picks and reads a catalogue. src/describe/language does the same for the agent, and one test holds both to one table.

const ENGLISH = { name: "en", rightToLeft: false, forms: "", texts: {}, plurals: {}, stock: [] };
const NEAREST = new Map([
    ["zh_HK", "zh_TW"], ["zh_MO", "zh_TW"], ["zh", "zh_CN"], ["pt", "pt_BR"], ["no", "nb"], ["nn", "nb"], ["iw", "he"], ["in", "id"]
]);

function namesFor(locale) {
    if (/^(C|POSIX)(\.|$)/.test(locale))
        return ["en"];
    const parts = /^([a-z]{2,3})(?:[_-]([A-Za-z0-9]+))?(?:\.[\w-]*)?(@\w+)?$/.exec(locale);
    if (!parts)
        return [];
    const plain = parts[2] ? [`${parts[1]}_${parts[2].toUpperCase()}`, parts[1]] : [parts[1]];
    return plain.map(name => name + (parts[3] ?? "")).concat(plain, plain.map(name => NEAREST.get(name)).filter(Boolean));
}

// The catalogues to try, best first. None means English.
function wantedLanguages(variable) {
    const locale = variable("LC_ALL") || variable("LC_MESSAGES") || variable("LANG") || "C";
    if (locale === "C" || locale === "POSIX")
        return [];
    const names = [].concat(...(variable("LANGUAGE") || locale).split(":").map(namesFor), "en");
    return names.slice(0, names.indexOf("en")).filter((name, at) => names.indexOf(name) === at && !/^en[_@]/.test(name));
}

// Null for a file that is missing or broken.
function parse(json) {
    try {
        const catalogue = JSON.parse(json);
        const fits = key => typeof catalogue[key] === typeof ENGLISH[key] && catalogue[key] !== null;
        return Object.keys(ENGLISH).every(fits) ? catalogue : null;
    } catch (error) {
        return null;
    }
}

// `catalogue.forms` gives the form's index for each count below 200. Higher counts repeat the second hundred.
function formFor(catalogue, forms, count) {
    return forms[catalogue.forms[count < 200 ? count : 100 + count % 100]] ?? forms[forms.length - 1];
}

// The plural form for `count`. `template` is the last form of one of our texts, or a text of the user's, which has only one.
function inflect(catalogue, template, count) {
    const forms = Object.values(catalogue.plurals).find(forms => forms[forms.length - 1] === template);
    return forms ? formFor(catalogue, forms, count) : template;
}

// For display only: a stock text of PAM's or the agent's in the user's language, and any other as it came.
function reword(catalogue, text) {
    for (const [pattern, translation] of catalogue.stock) {
        const found = new RegExp(pattern).exec(text.trim());
        if (!found)
            continue;
        const template = typeof translation === "string" ? translation : formFor(catalogue, translation, Number(found[1]));
        return template.replace(/%1/g, () => found[1]);
    }
    return text;
}
