"use strict";

// Everything is built from elements and text nodes, so a user's name is never read as markup.
const SVG_TAGS = new Set(["svg", "g", "path", "line", "rect", "circle", "text", "title"]);

function make(tag, attributes = {}, ...children) {
    const element = SVG_TAGS.has(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
        element.setAttribute(name, value);
    }
    element.append(...children);
    return element;
}

function amount(value) {
    const digits = Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 };
    return (value || 0).toLocaleString("en-US", digits);
}

function money(value) {
    const digits = Math.abs(value) >= 1000 ? 0 : 2;
    return Math.abs(value) < 1 ? amount(value) : value.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

const titled = (title, currency) => currency ? `${title}, ${currency}` : title;

function shorten(name, most) {
    const letters = [...name];
    return letters.length > most ? letters.slice(0, most - 1).join("") + "…" : name;
}

function table(label, header, nameColumns, rows) {
    const align = column => ({ class: column < nameColumns ? "name" : "figure" });
    const head = make("tr", {}, ...header.map((cell, column) => make("th", { scope: "col", ...align(column) }, cell)));
    const body = rows.map(row => make("tr", {}, ...row.map((cell, column) => cell instanceof Node ? cell : make("td", { ...align(column), "data-title": header[column] }, cell))));
    return make("div", { class: "scroll", tabindex: 0, role: "region", "aria-label": label },
        make("table", {}, make("thead", {}, head), make("tbody", {}, ...body)));
}

function legend(entries) {
    return make("p", { class: "legend" }, ...entries.map(({ name, colour, opacity = 1 }) => {
        const swatch = make("i");
        Object.assign(swatch.style, { background: colour, opacity });
        return make("span", {}, swatch, name);
    }));
}

/** Round ticks that span the values, and a way to print them that tells neighbours apart. */
function axis(values, count, isWhole = false) {
    let low = values.reduce((a, b) => Math.min(a, b), Infinity);
    let high = values.reduce((a, b) => Math.max(a, b), -Infinity);
    if (!(high - low > 1e-9 * Math.abs(high))) {
        const margin = Math.abs(high) / 10 || 1;
        [low, high] = values.length ? [low === 0 ? 0 : low - margin, high + margin] : [0, 1];
    }
    const power = 10 ** Math.floor(Math.log10((high - low) / count));
    const step = Math.max([1, 2, 5, 10].find(multiple => multiple * power * count >= high - low) * power, isWhole ? 1 : 0);
    const first = Math.floor(low / step + 1e-9);
    const ticks = Array.from({ length: Math.ceil(high / step - 1e-9) - first + 1 }, (_, i) => (first + i) * step);
    const compact = step >= 1000 && high / step < 1000 ? { notation: "compact" } : {};
    const print = tick => (tick || 0).toLocaleString("en-US", { ...compact, maximumSignificantDigits: 12 });
    return { low: ticks[0], high: ticks.at(-1), ticks, print };
}

function nameAxis(names, count) {
    const every = Math.ceil(names.length / count);
    return { low: -0.5, high: names.length - 0.5, ticks: [...names.keys()].filter(at => at % every === 0), print: at => names[at] };
}

const colourOf = series => `var(--c${series.colour ?? 0})`;

/** Lays out the axes, and returns how to place a value. A sideways chart has x down its left edge. */
function frame(svg, chart, width, height) {
    const points = chart.series.flatMap(series => series.points);
    const hasBars = chart.series.some(series => series.kind === "bars");
    const xs = [...new Set(points.map(point => point.x))].sort((a, b) => a - b);
    const pitch = chart.names || xs.length < 2 ? 1 : xs[1] - xs[0];
    const longest = Math.max(...(chart.names ?? [""]).map(name => name.length));
    const across = Math.max(2, Math.floor(width / 120));
    const x = chart.names ? nameAxis(chart.names, chart.isSideways ? Infinity : Math.floor((width - 80) / (7 * longest + 14)) || 1)
        : axis(hasBars ? [xs[0] - pitch / 2, xs.at(-1) + pitch / 2] : xs, across, chart.hasWholeX);
    if (chart.isSideways) {
        x.ticks = [...chart.names.keys()];
    }
    const values = points.flatMap(point => [point.y, point.low ?? point.y, point.high ?? point.y]);
    const y = axis(hasBars || chart.fromZero ? [0, ...values] : values, chart.isSideways ? across - 1 : 4);
    const [side, foot] = chart.isSideways ? [x, y] : [y, x];
    const most = Math.floor(width / 15);
    const left = (chart.isSideways ? 10 : 30) + 7 * Math.max(...side.ticks.map(tick => shorten(side.print(tick), most).length));
    const [right, top, bottom] = [width - 26, 12, height - 42];
    const horizontal = value => left + (right - left) * (value - foot.low) / (foot.high - foot.low);
    const share = value => (value - side.low) / (side.high - side.low);
    const vertical = value => top + (bottom - top) * (chart.isSideways ? share(value) : 1 - share(value));

    for (const tick of side.ticks) {
        svg.append(make("text", { x: left - 7, y: vertical(tick) + 4, "text-anchor": "end" }, shorten(side.print(tick), most)));
    }
    for (const tick of foot.ticks) {
        svg.append(make("text", { x: horizontal(tick), y: bottom + 16, "text-anchor": "middle" }, foot.print(tick)));
    }
    const place = (atX, atY) => chart.isSideways ? [horizontal(atY), vertical(atX)] : [horizontal(atX), vertical(atY)];
    for (const tick of y.ticks) {
        svg.append(make("path", { d: `M${place(x.low, tick)}L${place(x.high, tick)}`, stroke: tick === 0 ? "#8794a1" : "var(--rule)" }));
    }
    svg.append(make("text", { x: chart.isSideways ? width / 2 : (left + right) / 2, y: height - 6, "text-anchor": "middle" }, chart.isSideways ? chart.yLabel : chart.xLabel));
    if (!chart.isSideways) {
        svg.append(make("text", { transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, chart.yLabel));
    }
    return { place, xs, pitch, y, width };
}

function drawSeries(svg, series, chart, { place, pitch, width }) {
    const colour = colourOf(series);
    const through = read => series.points.map(point => place(point.x, read(point)));
    if (series.kind === "fan" && series.points.length > 1) {
        const outline = [...through(point => point.high), ...through(point => point.low).reverse()];
        svg.append(make("path", { d: `M${outline.join("L")}Z`, fill: colour, opacity: 0.18 }));
    }
    if ((series.kind === "line" || series.kind === "fan") && series.points.length > 1) {
        const dash = series.colour ? { "stroke-dasharray": "6 4" } : {};
        svg.append(make("path", { d: `M${through(point => point.y).join("L")}`, fill: "none", stroke: colour, "stroke-width": 2.2, ...dash }));
    }
    for (const point of series.points) {
        const [cx, cy] = place(point.x, point.y);
        const half = pitch * (chart.isSideways ? 0.32 : 0.46);
        if (series.kind === "bars") {
            const corners = [[-half, 0], [-half, point.y], [half, point.y], [half, 0]].map(([off, y]) => place(point.x + off, y));
            svg.append(make("path", { d: `M${corners.join("L")}Z`, fill: colour }));
        } else if (series.points.length <= 30) {
            svg.append(make("circle", { cx, cy, r: series.kind === "points" ? 5 : 3, fill: colour }));
        }
        if (point.low !== undefined && (series.kind !== "fan" || series.points.length === 1)) {
            const stroke = series.kind === "bars" ? "var(--ink)" : colour;
            svg.append(make("path", { d: `M${place(point.x, point.low)}L${place(point.x, point.high)}`, stroke, "stroke-width": 1.5 }));
        }
        if (chart.isSideways) {
            const [zero] = place(point.x, 0);
            const onLeft = point.y >= 0 ? zero > 0.5 * width : zero > 0.85 * width;
            const edge = point.y >= 0 && !onLeft ? Math.min(cx + 6, width - 70) : onLeft ? Math.min(zero, point.y < 0 ? cx : zero) - 6 : zero + 6;
            svg.append(make("text", { class: "strong", x: edge, y: cy + 4, "text-anchor": onLeft ? "end" : "start" }, amount(point.y)));
        } else if (point.label) {
            svg.append(make("text", { class: "strong", x: cx + (cx > 0.8 * width ? -9 : 9), y: cy - 6, "text-anchor": cx > 0.8 * width ? "end" : "start" }, point.label));
        }
    }
}

/** The values at one x, for the pointer and for the arrow keys. */
function addReadout(svg, chart, { place, xs, y }) {
    const readout = make("p", { class: "readout", "aria-live": "polite" });
    const cursor = make("path", { stroke: "var(--soft)", "stroke-dasharray": "2 3" });
    let current = -1;
    function show(index) {
        current = Math.max(0, Math.min(xs.length - 1, index));
        const x = xs[current];
        const values = chart.series.flatMap(series => series.points.filter(point => point.x === x).map(point =>
            `${point.label ?? series.name} ${amount(point.y)}${point.low === undefined ? "" : ` (${amount(point.low)} to ${amount(point.high)})`}`));
        readout.textContent = `${chart.xLabel} ${chart.names?.[x] ?? amount(x)}: ${values.join("; ")}`.trim();
        cursor.setAttribute("d", `M${place(x, y.low)}L${place(x, y.high)}`);
    }
    svg.append(cursor);
    svg.addEventListener("pointermove", event => {
        const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
        const distances = xs.map(x => Math.abs(chart.isSideways ? place(x, 0)[1] - at.y : place(x, 0)[0] - at.x));
        show(distances.indexOf(Math.min(...distances)));
    });
    svg.addEventListener("focus", () => show(current));
    svg.addEventListener("keydown", event => {
        const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
        if (step) {
            event.preventDefault();
            show(current + step);
        }
    });
    return readout;
}

/** Draws a chart in a figure, at the figure's own width so that its text stays legible on a phone. */
function plot(figure, chart) {
    const caption = make("figcaption", {}, chart.title);
    if (chart.series.every(series => series.points.length === 0)) {
        figure.replaceChildren(caption, make("p", { class: "note" }, "There is none."));
        return;
    }
    const width = Math.max(280, figure.clientWidth);
    const height = chart.isSideways ? 60 + 34 * chart.names.length : Math.min(320, Math.max(220, width / 2));
    const label = `${chart.title}. Use the arrow keys to read its values.`;
    const svg = make("svg", { viewBox: `0 0 ${width} ${height}`, width, height, tabindex: 0, role: "img", "aria-label": label });
    const layout = frame(svg, chart, width, height);
    if (chart.shadedFrom !== undefined) {
        const [from, to] = [chart.shadedFrom - 0.5, chart.names.length - 0.5];
        const corners = [[from, layout.y.low], [from, layout.y.high], [to, layout.y.high], [to, layout.y.low]].map(([x, y]) => layout.place(x, y));
        svg.append(make("path", { class: "distorted", d: `M${corners.join("L")}Z`, fill: "var(--soft)", opacity: 0.1 }));
    }
    chart.series.forEach(series => drawSeries(svg, series, chart, layout));
    const keys = chart.series.length > 1 ? [legend(chart.series.map(series => ({ name: series.name, colour: colourOf(series) })))] : [];
    figure.replaceChildren(caption, ...keys, svg, addReadout(svg, chart, layout));
}
