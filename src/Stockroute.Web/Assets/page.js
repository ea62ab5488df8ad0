const ENDINGS = { converged: "Solved", stalled: "Solved", time_limit: "Reached its time limit", interrupted: "Stopped, with the best plan so far" };
const DOWNLOADS = {
    "releases.csv": "Download the releases", "order_changes.csv": "Download the changes", "targets.csv": "Download the targets",
    "plan.xlsx": "Download the workbook", "policy.stockroute": "Download the policy", "report.html": "Download the report",
    "forecast.csv": "Download the forecast", "forecast.html": "Download the forecast's report",
    "backtest_periods.csv": "Download each period", "backtest.html": "Download the report",
};
const TASKS = {
    solve: { title: "", doing: "Solving", report: "report.html" },
    forecast: { title: "Forecast: ", doing: "Forecasting", report: "forecast.html" },
    backtest: { title: "Backtest: ", doing: "Replaying", report: "backtest.html" },
};

let runs = [];
let timer = 0;

const limits = () => ({ gap: byId("solve").gap.valueAsNumber / 100, time_limit: 60 * byId("solve").minutes.valueAsNumber });

async function submit(request) {
    location.hash = (await api("POST", "runs", request)).id;
    await refresh();
}

const titleOf = run => run.base ? `What if: ${run.changes.map(describeChange).join("; ")}` : TASKS[run.task].title + run.name;
const stateOf = run => ({ queued: "Waiting its turn", running: TASKS[run.task].doing, failed: run.task === "solve" ? "No plan" : "No result" }[run.state] ?? ENDINGS[run.standing?.status] ?? "Finished");

function figuresOf({ expected_profit: profit, profit_bound: bound, gap, iterations }, currency) {
    const card = (label, text) => make("div", {}, make("p", { class: "label" }, label), make("p", { class: "big" }, text));

    // Rounded up, so that a gap never looks better than it is.
    const step = 10 ** (Math.floor(Math.log10(Math.max(gap, 1e-8))) - 1);
    return [
        card("Iterations", String(iterations ?? 0)),
        bound != null && card(titled("No plan beats", currency), amount(bound)),
        profit != null && card(titled("Expected profit", currency), amount(profit)),
        gap != null && card("Gap", `${amount(100 * step * Math.ceil(gap / step))}%`),
    ].filter(Boolean);
}

function bodyOf(run) {
    const remove = button("Delete", () => confirm("Delete this run and its files?") && api("DELETE", `runs/${run.id}`).then(refresh));
    if (run.state === "failed") {
        return [...run.problems.map(line => make("p", {}, line)), remove];
    }
    if (run.state !== "finished") {
        const stop = button(run.state === "running" ? "Stop and keep the best so far" : "Cancel", () => api("POST", `runs/${run.id}/stop`).then(refresh));
        const standing = run.task === "solve" ? [make("div", { id: "figures", class: "cards", "aria-live": "off" })] : [];
        return [...standing, make("progress", { "aria-label": TASKS[run.task].doing }), stop];
    }
    const links = Object.entries(DOWNLOADS).filter(([file]) => run.files.includes(file))
        .map(([file, label]) => make("a", { class: file === "releases.csv" && !run.base ? "button primary" : "button", href: `/api/runs/${run.id}/files/${file}`, download: file }, label));
    const figures = run.comparison ? sideBySide(run, runs.find(other => other.id === run.base)) : [];
    const warnings = run.warnings.map(warning => make("p", { class: "note" }, `Warning: ${warning}`));
    return [...figures, ...warnings, make("div", { class: "controls" }, ...links, remove), ...orderChanges(run)];
}

async function showRun(run) {
    if (hasChanged("run", [run?.id, run?.state])) {
        const isFinished = run?.state === "finished";
        const base = runs.find(other => other.id === (run?.base ?? run?.id) && other.state === "finished" && other.task === "solve");
        byId("run").replaceChildren(...(run ? [make("h2", {}, titleOf(run)), make("p", { class: "lead" }, stateOf(run)), ...bodyOf(run)]
            : [make("h2", {}, "Start with a case"), make("p", {}, "Download a template and put in your own figures, or open an example. Then Solve, and the orders to release appear here.")]));
        byId("report").hidden = !isFinished;
        byId("report").contentWindow.location.replace(isFinished ? `/api/runs/${run.id}/files/${TASKS[run.task].report}` : "about:blank");
        byId("whatif").hidden = byId("roll").hidden = !base;
        if (base && hasChanged("whatif", base.id)) {
            const info = await api("GET", `cases/${base.case}`);
            prepareRoll(base, info);
            byId("changes").replaceChildren(changeRow(info));
            byId("another").onclick = () => byId("changes").append(changeRow(info));
            byId("whatif").onsubmit = event => {
                event.preventDefault();
                attempt(() => submit({ base: base.id, changes: [...byId("changes").children].map(row => row.read()) }));
            };
        }
    }
    byId("figures")?.replaceChildren(...figuresOf(run.standing ?? {}, run.currency));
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
    pollIn(runs.some(run => run.state === "queued" || run.state === "running") ? 400 : 3000);
}

async function start() {
    const { examples, templates, case: given } = await api("GET", "start");
    byId("example").example.replaceChildren(...examples.map(name => new Option(name)));
    byId("templates").replaceChildren(...templates.map(name => make("a", { href: `/api/templates/${name}`, download: `${name}.xlsx` }, name)));
    await refresh();
    const first = given ?? (runs.find(run => `#${run.id}` === location.hash) ?? runs[0])?.case;
    if (first && !byId("case").hasChildNodes()) {
        await showCase(api("GET", `cases/${first}`));
    }
}

/** Goes on while the server is away, and draws everything again once it is back. */
async function poll() {
    try {
        await (byId("templates").hasChildNodes() ? refresh() : start());
        byId("offline").hidden = true;
    } catch (failure) {
        byId("offline").hidden = !failure.isLost;
        Object.assign(byId("error"), { textContent: failure.message, hidden: Boolean(failure.isLost) });
        Object.keys(drawn).filter(part => part !== "whatif").forEach(part => delete drawn[part]);
        pollIn(1000);
    }
}

function pollIn(milliseconds) {
    clearTimeout(timer);
    timer = setTimeout(poll, milliseconds);
}

byId("files").addEventListener("change", async event => {
    await upload(event.target.files);

    // So that the same files can be chosen again once they are mended.
    event.target.value = "";
});
for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, event => {
        // A file that is dropped on a field belongs to that field.
        const field = event.target.closest?.("label")?.querySelector("input[type=file]:not(#files)");
        event.preventDefault();
        if (field) {
            if (type === "drop") {
                field.files = event.dataTransfer.files;
                field.dispatchEvent(new Event("change"));
            }
            return;
        }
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
    attempt(async () => submit({ case: (await rolled(openCase, byId("solve"))).id, ...limits() }));
});
byId("history").addEventListener("submit", event => {
    event.preventDefault();
    const task = event.submitter.value;
    attempt(async () => submit({ case: (task === "backtest" ? await rolled(openCase, byId("solve")) : openCase).id, task, periods: event.target.periods.valueAsNumber, ...limits() }));
});
byId("sales").addEventListener("change", async event => {
    await upload(event.target.files, "histories", { period_length: byId("length").value, missing: byId("missing").value });
    event.target.value = "";
});
addEventListener("hashchange", () => attempt(refresh));
poll();
