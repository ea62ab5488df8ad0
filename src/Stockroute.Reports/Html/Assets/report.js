async function unpack(text) {
    const letters = atob(text);
    const bytes = new Uint8Array(letters.length);
    for (let i = 0; i < bytes.length; i++) {
        bytes[i] = letters.charCodeAt(i);
    }
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

unpack(document.getElementById("data").textContent).then(({ charts, plan, sales }) => {
    const drawings = [...document.querySelectorAll("[data-chart]")].map(figure => () => plot(figure, charts[figure.dataset.chart]));
    for (const [id, show] of Object.entries({ releases: showReleases, grid: showGrid, decisions: showDecisions, map: showNetwork, fans: showFans, limits: showLimits, sales: showSales })) {
        const root = document.getElementById(id);
        if (root) {
            drawings.push(show(root, plan ?? sales));
        }
    }

    let width = -1;
    function redraw() {
        if (width !== document.body.clientWidth) {
            width = document.body.clientWidth;
            drawings.forEach(draw => draw());
        }
    }
    redraw();
    addEventListener("resize", redraw);
    document.body.dataset.ready = "true";
});
