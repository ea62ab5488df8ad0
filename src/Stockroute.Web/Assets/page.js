const byId = id => document.getElementById(id);
const ENDINGS = { converged: "Reached its gap", stalled: "Stopped improving", time_limit: "Reached its time limit", interrupted: "Stopped, with the best plan so far" };
const DOWNLOADS = {
    "plan.xlsx": "Download the workbook", "policy.stockroute": "Download the policy", "report.html": "Download the report",
    "forecast.csv": "Download the forecast", "forecast.html": "Download the forecast's report",
    "backtest_periods.csv": "Download each period", "backtest.html": "Download the report",
};
const TASKS = {
    solve: { title: "", doing: "Solving", report: "report.html" },
    forecast: { title: "Forecast: ", doing: "Forecasting", report: "forecast.html" },
    backtest: { title: "Backtest: ", doing: "Replaying", report: "backtest.html" },
};

let openCase = null;
let runs = [];
let timer = 0;

/** What each part of the page was last drawn from, so that polling does not take the focus away. */
const drawn = {};

async function api(method, route, body) {
    const isJson = body && !(body instanceof FormData);
    const response = await fetch(`/api/${route}`, { method, body: isJson ? JSON.stringify(body) : body, headers: isJson ? { "Content-Type": "application/json" } : {} })
        .catch(() => Promise.reject(new Error("Stockroute does not answer. Is 'stockroute serve' still running, and is the upload under 128 MB?")));
    const answer = await response.json();
    if (!response.ok) {
        throw Object.assign(new Error(answer.error), { faults: answer.faults });
    }
    return answer;
}

/** Runs an action, and shows why if it fails. */
async function attempt(action) {
    byId("error").hidden = true;
    try {
        await action();
    } catch (failure) {
        Object.assign(byId("error"), { textContent: failure.message, hidden: false });
        showFaults(failure.faults);
    }
}

function hasChanged(part, state) {
    const before = drawn[part];
    drawn[part] = JSON.stringify(state);
    return before !== drawn[part];
}

function showFaults(faults = []) {
    const rows = faults.map(fault => [fault.file, String(fault.row ?? ""), fault.column ?? "", fault.message]);
    byId("faults").replaceChildren(make("h2", {}, "Mend these, and choose the files again"), table("Faults", ["File or sheet", "Row", "Column", "What is wrong"], 4, rows));
    byId("faults").hidden = rows.length === 0;
}

async function showCase(request) {
    byId("case").replaceChildren(make("p", { class: "note" }, "Reading the case…"));
    byId("solve").hidden = byId("history").hidden = byId("faults").hidden = true;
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

function describeCase({ name, periods, start, sites, products, lanes, history, warnings, notices }) {
    const list = (title, lines) => lines.length ? [make("p", {}, title), make("ul", {}, ...lines.map(line => make("li", {}, line)))] : [];
    const when = !start ? "" : history ? `, before ${start}` : `, from ${start}`;
    byId("case").replaceChildren(
        make("h3", {}, name),
        make("p", { class: "note" }, `Periods: ${periods}${when}. Sites: ${sites.length}. Products: ${products.length}.${history ? "" : ` Lanes: ${lanes.length}.`}`),
        ...list("These may be slips:", warnings),
        ...list("Notices:", notices));
}

function formOf(files) {
    const form = new FormData();
    [...files].forEach(file => form.append("files", file));
    return form;
}

function upload(files, route = "cases", query = {}) {
    return files.length && showCase(api("POST", `${route}?${new URLSearchParams({ ...query, encoding: byId("encoding").value.trim() })}`, formOf(files)));
}

/** The open case, from the day and the stock that the form gives. */
async function rolledCase() {
    const { start, state } = byId("solve");
    byId("faults").hidden = true;
    if (openCase.history || (!start.value && !state.files.length)) {
        return openCase;
    }
    const rolled = await api("POST", `cases/${openCase.id}/roll?start=${start.value}`, state.files.length ? formOf(state.files) : undefined);
    describeCase(rolled);
    return rolled;
}

const limits = () => ({ gap: byId("solve").gap.valueAsNumber / 100, time_limit: 60 * byId("solve").minutes.valueAsNumber });

async function submit(request) {
    location.hash = (await api("POST", "runs", request)).id;
    await refresh();
}

const titleOf = run => run.base ? `What if: ${run.changes.map(describeChange).join("; ")}` : TASKS[run.task].title + run.name;
const stateOf = run => ({ queued: "Waiting its turn", running: TASKS[run.task].doing, failed: run.task === "solve" ? "No plan" : "No result" }[run.state] ?? ENDINGS[run.standing?.status] ?? "Finished");

function button(label, action) {
    const element = make("button", { type: "button" }, label);
    element.addEventListener("click", () => attempt(async () => {
        await action();
        await refresh();
    }));
    return element;
}

function figuresOf({ expected_profit: profit, profit_bound: bound, gap, iterations } = {}) {
    const card = (label, text) => make("div", {}, make("p", { class: "label" }, label), make("p", { class: "big" }, text));

    // Rounded up, so that a gap never looks better than it is.
    const step = 10 ** (Math.floor(Math.log10(Math.max(gap, 1e-8))) - 1);
    return [
        card("Expected profit", profit == null ? "…" : amount(profit)),
        card("No plan beats", bound == null ? "…" : amount(bound)),
        card("Gap", gap == null ? "…" : `${amount(100 * step * Math.ceil(gap / step))}%`),
        card("Iterations", String(iterations ?? 0)),
    ];
}

function bodyOf(run) {
    const remove = button("Delete", () => confirm("Delete this run and its files?") && api("DELETE", `runs/${run.id}`));
    if (run.state === "failed") {
        return [...run.problems.map(line => make("p", {}, line)), remove];
    }
    if (run.state !== "finished") {
        const stop = button(run.state === "running" ? "Stop and keep the best so far" : "Cancel", () => api("POST", `runs/${run.id}/stop`));
        const standing = run.task === "solve" ? [make("div", { id: "figures", class: "cards", "aria-live": "off" })] : [];
        return [...standing, make("progress", { "aria-label": TASKS[run.task].doing }), stop];
    }
    const links = Object.entries(DOWNLOADS).filter(([file]) => run.files.includes(file))
        .map(([file, label]) => make("a", { class: "button", href: `/api/runs/${run.id}/files/${file}`, download: file }, label));
    const figures = run.comparison ? sideBySide(run, runs.find(other => other.id === run.base)) : run.task === "solve" ? [make("div", { id: "figures", class: "cards" })] : [];
    const warnings = run.warnings.map(warning => make("p", { class: "note" }, `Warning: ${warning}`));
    return [...figures, ...warnings, make("div", { class: "controls" }, ...links, remove)];
}

async function showRun(run) {
    if (hasChanged("run", [run?.id, run?.state])) {
        const isFinished = run?.state === "finished";
        const base = runs.find(other => other.id === (run?.base ?? run?.id) && other.state === "finished" && other.task === "solve");
        byId("run").replaceChildren(...(run ? [make("h2", {}, titleOf(run)), make("p", { class: "lead" }, stateOf(run)), ...bodyOf(run)]
            : [make("h2", {}, "Start with a case"), make("p", {}, "Choose your files or an example, and then Solve. The plan appears here.")]));
        byId("report").hidden = !isFinished;
        byId("report").contentWindow.location.replace(isFinished ? `/api/runs/${run.id}/files/${TASKS[run.task].report}` : "about:blank");
        byId("whatif").hidden = !base;
        if (base && hasChanged("whatif", base.id)) {
            const info = await api("GET", `cases/${base.case}`);
            byId("changes").replaceChildren(changeRow(info));
            byId("another").onclick = () => byId("changes").append(changeRow(info));
            byId("whatif").onsubmit = event => {
                event.preventDefault();
                attempt(() => submit({ base: base.id, changes: [...byId("changes").children].map(row => row.read()) }));
            };
        }
    }
    byId("figures")?.replaceChildren(...figuresOf(run.standing ?? {}));
}

async function refresh() {
    runs = await api("GET", "runs");
    const current = runs.find(run => `#${run.id}` === location.hash) ?? runs[0];
    if (hasChanged("runs", [current?.id, runs.map(run => [run.id, run.state])])) {
        const focused = document.activeElement?.hash;
        byId("runs").replaceChildren(...(runs.length ? [] : [make("p", { class: "note" }, "None yet.")]), ...runs.map(run =>
            make("a", { href: `#${run.id}`, ...(run === current ? { "aria-current": "true" } : {}) }, titleOf(run),
                make("span", { class: "note" }, `${stateOf(run)}, ${new Date(run.created).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })}`))));
        [...byId("runs").children].find(link => focused && link.hash === focused)?.focus();
    }
    await showRun(current);
    clearTimeout(timer);
    if (runs.some(run => run.state === "queued" || run.state === "running")) {
        timer = setTimeout(() => attempt(refresh), 400);
    }
}

byId("files").addEventListener("change", async event => {
    await upload(event.target.files);

    // So that the same files can be chosen again once they are mended.
    event.target.value = "";
});
for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, event => {
        event.preventDefault();
        byId("drop").classList.toggle("over", type === "dragover");
        if (type === "drop") {
            upload(event.dataTransfer.files);
        }
    });
}
byId("example").addEventListener("submit", event => {
    event.preventDefault();
    showCase(api("POST", `examples/${event.target.example.value}`));
});
byId("solve").addEventListener("submit", event => {
    event.preventDefault();
    attempt(async () => submit({ case: (await rolledCase()).id, ...limits() }));
});
byId("history").addEventListener("submit", event => {
    event.preventDefault();
    const task = event.submitter.value;
    attempt(async () => submit({ case: (task === "backtest" ? await rolledCase() : openCase).id, task, periods: event.target.periods.valueAsNumber, ...limits() }));
});
byId("sales").addEventListener("change", async event => {
    await upload(event.target.files, "histories", { period_length: byId("length").value, missing: byId("missing").value });
    event.target.value = "";
});
addEventListener("hashchange", () => attempt(refresh));
attempt(async () => {
    const start = await api("GET", "start");
    byId("example").example.append(...start.examples.map(name => new Option(name)));
    await Promise.all([refresh(), start.case && showCase(api("GET", `cases/${start.case}`))]);
});
