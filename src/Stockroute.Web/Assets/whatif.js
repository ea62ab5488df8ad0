const CHANGES = {
    demand: { label: "Demand", hasProduct: true },
    price: { label: "Price", hasProduct: true },
    fill_rate: { label: "Service target", hasProduct: true, value: "Fill rate, %" },
    lane_lead_time: { label: "Transport lead time", hasProduct: true, isOfLanes: true, value: "Periods longer" },
    production_lead_time: { label: "Production or supplier lead time", hasProduct: true, value: "Periods longer" },
    production_cost: { label: "Production cost", hasProduct: true },
    lane_cost: { label: "Transport cost", hasProduct: true, isOfLanes: true },
    holding_cost: { label: "Holding cost", hasProduct: true },
    production_capacity: { label: "Production capacity", hasProduct: true },
    lane_capacity: { label: "Lane capacity", isOfLanes: true },
    storage_capacity: { label: "Storage capacity" },
    close_lane: { label: "Close a lane", isOfLanes: true },
};

const signed = value => (value > 0 ? "+" : "") + amount(value);

function describeChange(change) {
    const place = change.to ? `${change.site} → ${change.to}` : change.site;
    const size = change.kind === "fill_rate" ? `${amount(100 * change.value)}%` : change.value == null ? `${signed(100 * (change.factor - 1))}%` : signed(change.value);
    const what = change.kind === "close_lane" ? "Closed" : `${CHANGES[change.kind].label} ${size}`;
    const when = change.first_period || change.last_period ? `periods ${change.first_period ?? 1} to ${change.last_period ?? "the end"}` : null;
    return [what, change.product, place, when].filter(Boolean).join(", ");
}

/** One line of the form. Its `read` gives the change as the route takes it. */
function changeRow(info) {
    const options = (all, names) => [...(all ? [new Option(all, -1)] : []), ...names.map((name, at) => new Option(name, at))];
    const kind = make("select", {}, ...Object.entries(CHANGES).map(([value, { label }]) => new Option(label, value)));
    const percent = make("input", { type: "number", value: 10, min: -100, step: "any", required: "" });
    const size = make("input", { type: "number", required: "" });
    const place = make("select");
    const product = make("select", {}, ...options("All products", info.products));
    const [first, last] = [1, info.periods].map(value => make("input", { type: "number", value, min: 1, max: info.periods, required: "" }));
    const remove = make("button", { type: "button" }, "Remove");
    const fields = { Change: kind, "By, %": percent, Size: size, Where: place, Product: product, "From period": first, "To period": last };
    const row = make("div", { class: "controls" }, ...Object.entries(fields).map(([label, field]) => make("label", {}, label, field)), remove);
    function adapt() {
        const { isOfLanes, hasProduct, value } = CHANGES[kind.value];
        const closes = kind.value === "close_lane";
        place.replaceChildren(...(isOfLanes ? options(closes ? null : "All lanes", info.lanes.map(lane => `${lane.from} → ${lane.to}`)) : options("All sites", info.sites)));
        percent.parentElement.hidden = closes || Boolean(value);
        first.parentElement.hidden = last.parentElement.hidden = Boolean(value);
        size.parentElement.hidden = !value;
        size.parentElement.firstChild.textContent = value ?? "";
        Object.assign(size, kind.value === "fill_rate" ? { value: 99, min: 0, max: 100, step: "any" } : { value: 1, min: "", max: "", step: 1 });
        product.parentElement.hidden = !hasProduct;
    }
    adapt();
    kind.addEventListener("change", adapt);
    remove.addEventListener("click", () => row.remove());
    row.read = () => {
        const { isOfLanes, hasProduct, value } = CHANGES[kind.value];
        const isAlways = value || first.valueAsNumber === 1 && last.valueAsNumber === info.periods;
        return {
            kind: kind.value,
            factor: kind.value === "close_lane" || value ? 1 : 1 + percent.valueAsNumber / 100,
            value: value ? size.valueAsNumber / (kind.value === "fill_rate" ? 100 : 1) : null,
            ...(isOfLanes ? { site: info.lanes[place.value]?.from, to: info.lanes[place.value]?.to } : { site: info.sites[place.value] }),
            product: hasProduct ? info.products[product.value] : null,
            ...(isAlways ? {} : { first_period: first.valueAsNumber, last_period: last.valueAsNumber }),
        };
    };
    return row;
}

function sideBySide(run, base) {
    const { paths, tail, difference, difference_low: low, difference_high: high, base: before, changed: after } = run.comparison;
    const row = (label, first, second, show = amount, change = signed) =>
        [label, ...(first == null || second == null ? ["-", "-", ""] : [show(first), show(second), change(second - first)])];
    const share = value => `${(100 * value).toFixed(1)}%`;
    const hasRange = low != null && high != null;
    const sum = [amount(Math.abs(difference)), run.currency].filter(Boolean).join(" ");
    const verdict = hasRange && (low > 0 || high < 0) ? `The change ${difference > 0 ? "adds" : "costs"} ${sum} on average.`
        : hasRange && low === high ? "The change makes no difference to the profit."
        : `The changed plan earns ${sum} ${difference > 0 ? "more" : "less"}, but it is not proven that the best possible plans differ so.`;
    const interval = !hasRange ? " How far either is from its best possible plan is not known."
        : high > low ? ` Allowing for chance and for both plans' gaps, the difference is from ${signed(low)} to ${signed(high)}.` : "";

    // A case that continues is compared over the later periods too, since the plans leave different stocks.
    const later = run.continues ? [["With the periods after the horizon", "", "", signed(difference)]] : [];
    return [
        make("h3", {}, verdict),
        make("p", { class: "note" }, `Both plans were run on the same ${amount(paths)} seasons.${interval}`),
        table("The two runs side by side", [run.currency ? `Money is in ${run.currency}` : "", "As it is", "What if", "Difference"], 1, [
            row("Mean profit on these seasons", before.expected_profit, after.expected_profit),
            ...later,
            row("A bad season (5%)", before.profit_p05, after.profit_p05),
            row("A good season (95%)", before.profit_p95, after.profit_p95),
            row(`Mean of the worst ${amount(100 * tail)}%`, before.cvar, after.cvar),
            row("Demand served on time", before.fill_rate, after.fill_rate, share, change => `${signed(Math.round(1000 * change) / 10)} points`),
            row("Stock value", base?.standing.stock_value, run.standing.stock_value),
            row("Seasons that break a hard constraint", before.failed_paths, after.failed_paths),
            row("Bound on profit", base?.standing.profit_bound, run.standing.profit_bound),
        ]),
    ];
}
