let openCase = null;

function excerptOf({ file, row, message, excerpt: { rows: [header, ...rows], column: titled } }) {
    // A column under another of its names is known by the cell that the message quotes.
    const column = titled ?? rows.find(each => each.row === row)?.cells.findIndex(cell => message.startsWith(`'${cell}'`));
    const width = Math.max(...[header, ...rows].map(each => each.cells.length));
    const cells = each => Array.from({ length: width }, (_, at) => each.cells[at] ?? "");
    const marked = each => cells(each).map((cell, at) =>
        make("td", { class: each.row === row && (column < 0 || at === column) ? "name wrong" : "name" }, cell));
    return [make("h3", {}, `${file}, row ${row}`), table("The rows around the fault", ["Row", ...cells(header)], width + 1, rows.map(each => [String(each.row), ...marked(each)]))];
}

function showFaults(faults = []) {
    const place = make("div", { id: "excerpt", tabindex: -1 });
    const follow = fault => button("Show the row", () => {
        place.replaceChildren(...excerptOf(fault));
        place.focus();
    });
    const rows = faults.map(fault => [fault.file, String(fault.row ?? ""), fault.column ?? "", fault.message, make("td", {}, ...(fault.excerpt ? [follow(fault)] : []))]);
    place.append(...(faults[0]?.excerpt ? excerptOf(faults[0]) : []));
    byId("faults").replaceChildren(make("h2", {}, "Mend these, and choose the files again"), make("div", { class: "stacked" }, table("Faults", ["File or sheet", "Row", "Column", "What is wrong", ""], 4, rows)), place);
    byId("faults").hidden = rows.length === 0;
    byId("faults").scrollIntoView({ block: "nearest" });
}

function describeCase({ id, name, periods, start, sites, products, lanes, history, warnings, notices }) {
    const list = (title, lines) => lines.length ? [make("p", {}, title), make("ul", {}, ...lines.map(line => make("li", {}, line)))] : [];
    const when = !start ? "" : history ? `, before ${start}` : `, from ${start}`;
    byId("case").replaceChildren(
        make("h3", {}, name),
        make("p", { class: "note" }, `Periods: ${periods}${when}. Sites: ${sites.length}. Products: ${products.length}.${history ? "" : ` Lanes: ${lanes.length}.`}`),
        ...list("These may be slips:", warnings),
        ...list("Notices:", notices),
        button("See the data that was read", () => showData(id)));
}

async function showCase(request) {
    byId("case").replaceChildren(make("p", { class: "note" }, "Reading the case…"));
    byId("solve").hidden = byId("history").hidden = byId("faults").hidden = byId("data").hidden = byId("error").hidden = true;
    try {
        openCase = await request;
    } catch (failure) {
        byId("case").replaceChildren(make("p", {}, failure.message));
        showFaults(failure.faults);
        return;
    }
    describeCase(openCase);
    byId("solve").hidden = Boolean(openCase.history);
    byId("history").hidden = !openCase.has_history;
    byId("replay").hidden = Boolean(openCase.history);
}

async function showData(id) {
    const root = byId("data");
    const heading = make("h2", {}, "The data that was read");
    root.replaceChildren(heading, make("progress", { "aria-label": "Reading" }));
    root.hidden = false;
    root.scrollIntoView({ block: "nearest" });
    const tables = await api("GET", `cases/${id}/tables`).catch(failure => {
        root.hidden = true;
        throw failure;
    });
    const select = make("select", {}, ...tables.map((each, at) => new Option(`${each.table} (${amount(each.count)})`, at)));
    const body = make("div");
    function show({ table: name, columns, count, first, rows }) {
        const size = tables[select.value].rows.length;
        const turn = (label, to) => to >= 0 && to < count && to !== first ? [button(label, async () => show(await api("GET", `cases/${id}/tables/${name}?first=${to}`)))] : [];
        const turns = [...turn("Earlier rows", first - size), ...turn("Later rows", first + size), ...turn("Last rows", size * Math.floor((count - 1) / size))];
        const range = make("span", { class: "note" }, `Rows ${amount(first + 1)} to ${amount(first + rows.length)} of ${amount(count)}`);
        body.replaceChildren(table(name, columns, columns.length, rows), make("div", { class: "controls" }, range, ...turns));
    }
    select.addEventListener("change", () => show(tables[select.value]));
    const lead = make("p", { class: "lead" }, "Columns, numbers and dates as Stockroute understood them. What it ignored is left out.");
    root.replaceChildren(heading, lead, make("div", { class: "controls" }, make("label", {}, "Table", select), button("Close", () => root.hidden = true)), body);
    show(tables[0]);
}

function upload(files, route = "cases", query = {}) {
    return files.length && showCase(api("POST", `${route}?${new URLSearchParams({ ...query, encoding: byId("encoding").value.trim() })}`, formOf({ files })));
}
