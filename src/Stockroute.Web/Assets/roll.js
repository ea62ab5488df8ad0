/** A case from the day and the files that a form gives; the case itself if it gives none. */
async function rolled(info, { start, state, sales }) {
    const files = { files: state.files, sales: sales?.files ?? [] };
    const hasFiles = files.files.length + files.sales.length > 0;
    byId("faults").hidden = true;
    if (info.history || (!start.value && !hasFiles)) {
        return info;
    }
    const later = await api("POST", `cases/${info.id}/roll?start=${start.value}`, hasFiles ? formOf(files) : undefined);
    describeCase(later);
    return later;
}

function prepareRoll(run, info) {
    const form = byId("roll").querySelector("form");
    form.reset();

    // Sales say by themselves when the next plan starts.
    form.sales.parentElement.hidden = !info.has_history;
    form.sales.required = info.has_history;
    form.start.parentElement.hidden = info.has_history || !info.start;
    form.start.value = info.has_history ? "" : info.next_start ?? "";
    form.onsubmit = event => {
        event.preventDefault();
        attempt(async () => {
            const later = await rolled(info, form);
            await showCase(later);
            await submit({ case: later.id, previous: run.id, gap: run.gap, time_limit: run.time_limit });
            byId("run").scrollIntoView({ block: "nearest" });
        });
    };
}

function orderChanges({ order_changes: changes, base, currency }) {
    if (!changes) {
        return [];
    }
    const title = make("h3", {}, base ? "How today's orders would change" : "What changed from the last orders");
    if (changes.count === 0) {
        return [title, make("p", {}, "The orders are the same.")];
    }
    const hasExpected = changes.largest[0].expected !== null;
    const rows = changes.largest.map(({ kind, site, to, product, before, expected, now, value_change: value, reason }) => [
        kind[0].toUpperCase() + kind.slice(1), to ? `${site} → ${to}` : site, product,
        amount(before), ...(hasExpected ? [amount(expected >= 10 ? Math.round(expected) : Math.round(10 * expected) / 10)] : []), amount(now), (value > 0 ? "+" : "") + money(value),
        make("td", { class: "reason" }, reason)]);
    const header = ["Kind", "Where", "Product", base ? "As it is" : "Last time", ...(hasExpected ? ["Expected for now"] : []), base ? "What if" : "Now", titled("Change", currency), "Why"];
    const rest = changes.count > rows.length ? `The largest ${rows.length} of ${amount(changes.count)}.` : "";
    return [title, make("div", { id: "differences", class: "releases" }, table("Changes to the orders", header, 3, rows)), make("p", { class: "note" }, rest)];
}
