const MOST_IN_A_COLUMN = 22;
const NEARLY_FULL = 0.9;

/**
 * A site's tier: how many lanes its goods are from the furthest market that they reach, so that a supplier stands just before the
 * plant that it serves. A lane that closes a circle, or joins two markets, counts for nothing.
 */
function columnsOf(plan) {
    const onward = plan.sites.map(() => []);
    const order = { plant: 0, hub: 1, market: 2 };
    const pairs = new Set(plan.lanes.map(lane => `${lane.from} ${lane.to}`));
    for (const { from, to } of plan.lanes) {
        const step = order[plan.sites[to].role] - order[plan.sites[from].role];
        if (step > 0 || (step === 0 && plan.sites[to].role !== "market" && !pairs.has(`${to} ${from}`))) {
            onward[from].push(to);
        }
    }
    const heights = new Map();
    function heightOf(site) {
        if (!heights.has(site)) {
            heights.set(site, 0);
            const least = plan.sites[site].role === "market" ? 0 : 1;
            heights.set(site, onward[site].reduce((height, next) => Math.max(height, heightOf(next) + 1), least));
        }
        return heights.get(site);
    }
    const used = [...new Set(plan.sites.map((_, site) => heightOf(site)))].sort((a, b) => b - a);
    return plan.sites.map((_, site) => used.indexOf(heightOf(site)));
}

function lanesIn(plan, period, product, focus) {
    const limits = new Map(plan.capacities.filter(limit => limit.to >= 0).map(limit => [`${limit.site} ${limit.to}`, limit.cells[period]]));
    const products = product < 0 ? [...plan.products.keys()] : [product];
    return plan.lanes.filter(lane => focus < 0 || lane.from === focus || lane.to === focus).map(({ from, to }) => {
        const [capacity, use, shareFull] = limits.get(`${from} ${to}`) ?? [];
        const flow = products.reduce((sum, each) => sum + (plan.flows[`${from} ${to} ${each}`]?.[period] ?? 0), 0);
        return { from, to, flow, capacity, load: capacity > 0 ? Math.min(1, use / capacity) : undefined, shareFull };
    });
}

/** The busiest sites of each column get a node, and the rest share one. */
function nodesOf(plan, lanes, focus) {
    const columns = columnsOf(plan);
    const traffic = plan.sites.map(() => 0);
    for (const lane of lanes) {
        traffic[lane.from] += lane.flow;
        traffic[lane.to] += lane.flow;
    }
    const shown = [...plan.sites.keys()].filter(site => focus < 0 || site === focus || lanes.some(lane => lane.from === site || lane.to === site));
    const nodeOf = new Map();
    const stacks = [...new Set(shown.map(site => columns[site]))].sort((a, b) => a - b).map(column => {
        const sites = shown.filter(site => columns[site] === column);
        const rest = sites.length > MOST_IN_A_COLUMN ? [...sites].sort((a, b) => traffic[b] - traffic[a]).slice(MOST_IN_A_COLUMN - 1) : [];
        const others = { name: `${rest.length} others`, role: plan.sites[sites[0]].role, isRest: true };
        sites.forEach(site => nodeOf.set(site, rest.includes(site) ? others : { ...plan.sites[site] }));
        return [...new Set(sites.map(site => nodeOf.get(site)))];
    });

    // Each node goes near those that supply it, so that few lanes cross.
    stacks.forEach((stack, column) => {
        for (const node of stack) {
            const feeds = lanes.filter(lane => nodeOf.get(lane.to) === node && nodeOf.get(lane.from).share !== undefined);
            const weight = feeds.reduce((sum, lane) => sum + lane.flow + 1e-9, 0);
            node.pull = node.isRest ? 2 : feeds.reduce((sum, lane) => sum + (lane.flow + 1e-9) * nodeOf.get(lane.from).share / weight, 0);
        }
        stack.sort((a, b) => a.pull - b.pull).forEach((node, at) => Object.assign(node, { column, share: (at + 0.5) / stack.length }));
    });

    // And each supplier goes near those that it serves.
    for (const node of stacks.length > 1 ? stacks[0] : []) {
        const served = lanes.filter(lane => nodeOf.get(lane.from) === node);
        const weight = served.reduce((sum, lane) => sum + lane.flow + 1e-9, 0);
        node.pull = node.isRest ? 2 : served.reduce((sum, lane) => sum + (lane.flow + 1e-9) * nodeOf.get(lane.to).share / weight, 0);
    }
    stacks[0].sort((a, b) => a.pull - b.pull).forEach((node, at) => node.share = (at + 0.5) / stacks[0].length);
    return { nodeOf, stacks };
}

function describeLane(from, to, lane) {
    const load = lane.load === undefined ? "" : `; all products use ${Math.round(100 * lane.load)}% of its capacity of ${amount(lane.capacity)}`;
    return `${from} → ${to}: ${amount(lane.flow)}${load}`;
}

function drawNetwork(plan, lanes, focus, available) {
    const { nodeOf, stacks } = nodesOf(plan, lanes, focus);
    const width = Math.max(available, 220 * stacks.length - 100);
    const height = Math.max(180, 30 * Math.max(...stacks.map(stack => stack.length)) + 10);
    const margin = stack => Math.min(170, 24 + 7.2 * Math.max(...stack.map(node => node.name.length)));
    const [left, right] = [margin(stacks[0]), width - margin(stacks.at(-1))];
    const at = node => [left + (right - left) * node.column / Math.max(1, stacks.length - 1), height * node.share];
    const svg = make("svg", { viewBox: `0 0 ${width} ${height}`, width, height, role: "img", "aria-label": "The network. The table of lanes below has its figures." });

    const links = [];
    for (const lane of lanes) {
        const [from, to] = [nodeOf.get(lane.from), nodeOf.get(lane.to)];
        const merged = (from.isRest || to.isRest) && links.find(link => link.from === from && link.to === to);
        if (merged) {
            Object.assign(merged, { flow: merged.flow + lane.flow, load: undefined });
        } else {
            links.push({ ...lane, from, to });
        }
    }
    const widest = Math.max(1e-300, ...links.map(link => link.flow));
    for (const link of links.sort((a, b) => b.flow - a.flow)) {
        const [[x1, y1], [x2, y2]] = [at(link.from), at(link.to)];
        const bend = x1 === x2 ? x1 - 60 : (x1 + x2) / 2;
        const isTight = link.load >= NEARLY_FULL;
        const look = link.flow > 0 ? { stroke: isTight ? "var(--c1)" : "var(--c0)", opacity: isTight ? 0.8 : 0.42 } : { stroke: "#8794a1", "stroke-dasharray": "3 4" };
        const path = { d: `M${x1},${y1}C${bend},${y1} ${bend},${y2} ${x2},${y2}`, fill: "none", "stroke-width": 1 + 17 * link.flow / widest };
        svg.append(make("path", { ...path, ...look }, make("title", {}, describeLane(link.from.name, link.to.name, link))));
    }
    for (const link of links.filter(link => link.load !== undefined && link.flow > 0).slice(0, 14)) {
        const [[x1, y1], [x2, y2]] = [at(link.from), at(link.to)];
        svg.append(make("text", { class: "strong", x: x1 + 0.34 * (x2 - x1), y: y1 + 0.216 * (y2 - y1) + 4, "text-anchor": "middle" }, `${Math.round(100 * link.load)}%`));
    }
    for (const node of stacks.flat()) {
        const [x, y] = at(node);
        const isFirst = node.column === 0 && stacks.length > 1;
        
        // In a crowded column there is no room for a name above its node.
        const isLast = node.column === stacks.length - 1 || stacks[node.column].length > 4;
        const size = node.role === "market" ? 6 : 11;
        const shape = { x: x - size, y: y - size, width: 2 * size, height: 2 * size, rx: node.role === "plant" ? 2 : size };
        const paint = { fill: node.role === "hub" ? "var(--paper)" : "var(--navy)", stroke: "var(--navy)", "stroke-width": 2 };
        const label = { x: x + (isFirst ? -16 : isLast ? 14 : 0), y: y + (isFirst || isLast ? 4 : -18), "text-anchor": isFirst ? "end" : isLast ? "start" : "middle" };
        svg.append(make("g", {}, make("title", {}, `${node.name} (${node.role})`), make("rect", { ...shape, ...paint }), make("text", { class: "strong", ...label }, shorten(node.name, 20))));
    }
    return svg;
}

function showNetwork(root, plan) {
    const totals = plan.periods.map((_, period) => Object.values(plan.flows).reduce((sum, flow) => sum + flow[period], 0));
    const period = chooser("Period", plan.periods, null, totals.indexOf(Math.max(...totals)));
    const product = chooser("Product", plan.products.map(each => each.name), "All products");
    const site = chooser("Lanes of", plan.sites.map(each => each.name), "All sites");
    const map = make("div", { class: "scroll map", tabindex: 0, role: "region", "aria-label": "Map" });
    const list = make("div");
    const keys = legend([
        { name: "Flow", colour: "var(--c0)", opacity: 0.42 },
        { name: "Nearly full (a percentage is the share of the lane's capacity in use)", colour: "var(--c1)", opacity: 0.8 },
        { name: "Unused", colour: "#8794a1" },
    ]);
    root.append(controls(draw, period, product, site), map, keys, make("details", {}, make("summary", {}, "The lanes as a table"), list));
    function draw() {
        const lanes = lanesIn(plan, period.value(), product.value(), site.value());
        const percent = share => share === undefined ? "" : `${Math.round(100 * share)}%`;
        map.replaceChildren(drawNetwork(plan, lanes, site.value(), map.clientWidth));
        list.replaceChildren(table("Lanes", ["From", "To", "Sent", "Capacity in use", "Seasons in which it is full"], 2,
            lanes.sort((a, b) => b.flow - a.flow).slice(0, 500).map(lane =>
                [plan.sites[lane.from].name, plan.sites[lane.to].name, amount(lane.flow), percent(lane.load), percent(lane.shareFull)])));
    }
    return draw;
}
