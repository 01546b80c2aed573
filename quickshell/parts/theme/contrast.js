.pragma library

// WCAG 2's arithmetic. A colour is a QML color or its text: #rgb, #rrggbb or #aarrggbb.

function number(colour) {
    const text = String(colour);
    return parseInt(text.length === 4 ? text.slice(1).replace(/./g, "$&$&") : text.slice(-6), 16);
}

function hex(value) {
    return "#" + (1 << 24 | value).toString(16).slice(1);
}

function opaque(colour) {
    return hex(number(colour));
}

function linear(channel) {
    return channel <= 10 ? channel / 255 / 12.92 : Math.pow((channel / 255 + 0.055) / 1.055, 2.4);
}

function luminance(colour) {
    const value = number(colour);
    return 0.2126 * linear(value >> 16) + 0.7152 * linear(value >> 8 & 255) + 0.0722 * linear(value & 255);
}

// Whether white shows better on it than black does.
function isDark(colour) {
    return luminance(colour) < 0.179;
}

function mix(from, to, share) {
    const start = number(from);
    const end = number(to);
    let value = 0;
    for (let shift = 0; shift < 24; shift += 8)
        value |= Math.round((start >> shift & 255) * (1 - share) + (end >> shift & 255) * share) << shift;
    return hex(value);
}

// What is seen of a colour that may be translucent.
function over(colour, below) {
    const text = String(colour);
    return text.length === 9 ? mix(below, text, parseInt(text.slice(1, 3), 16) / 255) : text;
}

function ratio(one, other) {
    const a = luminance(one) + 0.05;
    const b = luminance(other) + 0.05;
    return Math.max(a / b, b / a);
}

// Returns the colour itself if its contrast with every colour in `behind` is at least `least`. Otherwise it mixes in
// just enough white or black, which keeps the hue. `behind` is a list, or a function that gives one for a candidate.
function adjust(colour, behind, least, lighter) {
    const passes = candidate => {
        const level = luminance(candidate) + 0.05;
        return (Array.isArray(behind) ? behind : behind(candidate)).every(other => {
            const times = level / (luminance(other) + 0.05);
            return (lighter ? times : 1 / times) >= least;
        });
    };
    if (passes(colour))
        return colour;
    const end = lighter ? "#ffffff" : "#000000";
    let enough = 1;
    for (let step = 0.5; step > 0.003; step /= 2) {
        if (passes(mix(colour, end, enough - step)))
            enough -= step;
    }
    return mix(colour, end, enough);
}
