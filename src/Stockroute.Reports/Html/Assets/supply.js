const FIRST_RELEASES = 15;

function showReleases(root, { supply, currency }) {
    const search = searchBox("Kind, site or product");
    const list = make("div", { class: "releases" });
    const isLong = supply.releases.length > FIRST_RELEASES;
    const rows = isLong ? [...supply.releases].sort((a, b) => b.value - a.value) : supply.releases;
    const more = make("button", { type: "button" }, "Show more");
    let most = FIRST_RELEASES;
    more.addEventListener("click", () => {
        most *= 4;
        draw();
    });
    root.append(...(isLong ? [controls(draw, search)] : []), list, more);
    function draw() {
        const found = rows.filter(row => search.matches(row.names.join(" ")));
        const cells = found.slice(0, most).map(({ names: [kind, site, to, product, due], quantity, value, reason }) =>
            [kind, to ? `${site} → ${to}` : site, product, quantity, due, money(value), make("td", { class: "reason" }, reason)]);
        const header = ["Kind", "Where", "Product", "Quantity", "Due", titled("Value", currency), "Why"];
        list.replaceChildren(...(rows.length ? [table("Orders to release", header, 3, cells)] : []), shownOf(cells.length, found.length));
        more.hidden = cells.length === found.length;
    }
    return draw;
}

function showGrid(root, { supply, periods }) {
    const item = chooser("Item", supply.items.map(each => each.name), null, 0, "items");
    const grid = make("div", { class: "heat" });
    const rest = supply.items.length < supply.itemCount ? `These are ${amount(supply.items.length)} of ${amount(supply.itemCount)} items. The workbook has them all.` : "";
    root.append(controls(draw, item), grid, make("p", { class: "note" }, rest));
    function chanceCell(chance) {
        const cell = make("td", { class: "figure" }, `${Math.round(100 * chance)}%`);
        cell.style.background = `rgb(213 94 0 / ${0.55 * chance})`;
        return cell;
    }
    function draw() {
        const { cells = [] } = supply.items[item.value()] ?? {};
        const largest = Math.max(...cells.slice(0, -1).flat());
        const digits = { maximumFractionDigits: largest >= 50 ? 0 : largest >= 5 ? 1 : 2 };
        const rows = cells.map((values, line) => [supply.lines[line][0].toUpperCase() + supply.lines[line].slice(1),
            ...values.map(value => line === cells.length - 1 ? chanceCell(value) : value.toLocaleString("en-US", digits))]);
        grid.replaceChildren(rows.length ? table("The item period by period", ["", ...periods], 1, rows) : make("p", {}, "There is no such item."));
    }
    return draw;
}
