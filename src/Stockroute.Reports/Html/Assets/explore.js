const MOST_ROWS = 50;

/** A list to choose from; a long one gets a box that narrows it. Its value is a position, or -1 for all. */
function chooser(label, names, all, first = -1, sought = all?.replace("All ", "")) {
    const select = make("select");
    const search = make("input", { type: "search", size: 12 });
    function fill() {
        const text = search.value.trim().toLowerCase();
        const options = names.map((name, at) => new Option(name, at)).filter(option => option.text.toLowerCase().includes(text));
        select.replaceChildren(...(all && !(text && options.length) ? [new Option(all, -1)] : []), ...options);
    }
    fill();
    select.value = first;
    search.addEventListener("input", fill);
    const finder = sought && names.length > 20 ? [make("label", { class: "search" }, `Find ${sought}`, search)] : [];
    return { parts: [make("label", {}, label, select), ...finder], value: () => select.value === "" ? -1 : Number(select.value) };
}

function searchBox(label) {
    const input = make("input", { type: "search" });
    const matches = text => input.value.toLowerCase().split(/\s+/).every(word => text.toLowerCase().includes(word));
    return { parts: [make("label", { class: "search" }, label, input)], matches };
}

function controls(onChange, ...each) {
    const row = make("div", { class: "controls" }, ...each.flatMap(control => control.parts));
    row.addEventListener("input", onChange);
    return row;
}

const shownOf = (shown, all) => make("p", { class: "note", "aria-live": "polite" }, shown < all ? `The largest ${shown} of ${amount(all)}. Search to find the others.` : "");

function showFans(root, plan) {
    const site = chooser("Market or other site", plan.sites.map(each => each.name), "All sites");
    const product = chooser("Product", plan.products.map(each => each.name), "All products");
    const measures = [["stock", "Stock", "Units at the end of the period"], ["sales", "Sales", "Units sold"], ["prices", "Price", titled("Mean price of a unit", plan.currency)]];
    const figures = measures.map(() => make("figure", { class: "chart" }));
    root.append(controls(draw, site, product), make("div", { class: "trio" }, ...figures));
    function draw() {
        const fanOf = measure => plan.fans[`${measure} ${site.value()} ${product.value()}`] ?? [];

        // A price that is given has no fan.
        figures[2].hidden = fanOf("prices").length === 0;
        measures.forEach(([measure, title, yLabel], at) => {
            const points = fanOf(measure).flatMap((spread, x) => spread ? [{ x, y: spread[0], low: spread[1], high: spread[3] }] : measure === "prices" ? [] : [{ x, y: 0, low: 0, high: 0 }]);
            plot(figures[at], { title, xLabel: "Period", yLabel, names: plan.periods, shadedFrom: plan.firstDistorted, fromZero: measure !== "prices", series: [{ name: "mean", kind: "fan", points }] });
        });
    }
    return draw;
}

function heatCell(cell) {
    const [capacity, use, shareFull, worth] = cell ?? [];
    if (!(worth >= 0.005 || (worth === null && shareFull > 0))) {
        return make("td", { class: "figure" });
    }
    const title = `Full in ${Math.round(100 * shareFull)}% of seasons; mean use ${amount(use)} of ${amount(capacity)}`;
    const text = worth === null ? "full" : worth >= 100 ? amount(worth) : worth.toFixed(2);
    const element = make("td", { class: "figure", title, "aria-label": `${text}. ${title}` }, text);
    element.style.background = `rgb(213 94 0 / ${0.05 + 0.5 * shareFull})`;
    return element;
}

function showLimits(root, plan) {
    const sum = (limit, field) => limit.cells.reduce((total, cell) => total + (cell?.[field] ?? 0), 0);
    const binding = plan.capacities.map(limit => ({ ...limit, worth: sum(limit, 3), full: sum(limit, 2) }))
        .filter(limit => limit.cells.some(cell => cell && (cell[3] >= 0.005 || (cell[3] === null && cell[2] > 0)))).sort((a, b) => b.worth - a.worth || b.full - a.full);
    const search = searchBox("Find a site, lane or product");
    const list = make("div", { class: "heat" });
    root.append(...(binding.length > 12 ? [controls(draw, search)] : []), list);
    function draw() {
        const found = binding.filter(limit => search.matches(limit.name));
        const rows = found.slice(0, 12).map(limit => [limit.name, ...limit.cells.map(heatCell)]);
        list.replaceChildren(binding.length ? table("Bottlenecks", ["Capacity", ...plan.periods], 1, rows) : make("p", {}, "No capacity holds the plan back."), shownOf(rows.length, found.length));
    }
    return draw;
}

function showDecisions(root, plan) {
    const search = searchBox("Decision, site or product");
    const list = make("div");
    const rows = [...plan.decisions].sort((a, b) => b.quantity - a.quantity).map(step =>
        ({ step, names: [step.what, plan.sites[step.site].name, plan.sites[step.to]?.name ?? "", plan.products[step.product].name] }));
    root.append(controls(draw, search), list);
    function draw() {
        const found = rows.filter(row => search.matches(row.names.join(" ")));
        const cells = found.slice(0, MOST_ROWS).map(({ step, names }) => [...names, amount(step.quantity), step.price === undefined ? "" : amount(step.price)]);
        list.replaceChildren(table("Decisions", ["Decision", "Site", "To", "Product", "Quantity", "Price"], 4, cells), shownOf(cells.length, found.length));
    }
    return draw;
}
