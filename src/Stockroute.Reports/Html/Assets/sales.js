const SERIES_AT_A_TIME = 12;

function salesChart(series, { dates, origin }) {
    const band = (periods, first) => periods.map(([y, low, high], at) => ({ x: first + at, y, low, high }));
    const lines = [
        { name: "Sales", kind: "line", points: series.sales.flatMap((y, x) => y === null ? [] : [{ x, y }]) },
        { name: "Backtest", kind: "fan", colour: 2, points: band(series.heldOut, origin - series.heldOut.length) },
        { name: "Forecast", kind: "fan", colour: 1, points: band(series.forecast, origin) },
    ];
    return { title: series.name, xLabel: "Period", yLabel: "Units", names: dates, fromZero: true, series: lines.filter(line => line.points.length) };
}

function showSales(root, sales) {
    const search = searchBox("Find a site or product");
    const list = make("div", { class: "panels" });
    const more = make("button", { type: "button" }, "Show more");
    let shown = SERIES_AT_A_TIME;
    more.addEventListener("click", () => {
        shown += SERIES_AT_A_TIME;
        draw();
    });
    root.append(...(sales.series.length > 4 ? [controls(draw, search)] : []), list, more);
    function draw() {
        const found = sales.series.filter(series => search.matches(series.name));
        const figures = found.slice(0, shown).map(() => make("figure", { class: "chart" }));
        list.replaceChildren(...figures);
        figures.forEach((figure, at) => {
            plot(figure, salesChart(found[at], sales));
            figure.firstChild.after(make("p", { class: "note" }, found[at].note));
        });
        more.hidden = found.length <= shown;
    }
    return draw;
}
