const byId = id => document.getElementById(id);

/** What each part of the page was last drawn from, so that polling does not take the focus away. */
const drawn = {};

function hasChanged(part, state) {
    const before = drawn[part];
    drawn[part] = JSON.stringify(state);
    return before !== drawn[part];
}

async function api(method, route, body) {
    const isJson = body && !(body instanceof FormData);
    const lost = () => Promise.reject(Object.assign(new Error("Stockroute does not answer. Is 'stockroute serve' still running, and is the upload under 128 MB?"), { isLost: true }));
    const response = await fetch(`/api/${route}`, { method, body: isJson ? JSON.stringify(body) : body, headers: isJson ? { "Content-Type": "application/json" } : {} }).catch(lost);
    const answer = await response.json().catch(lost);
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
        byId("error").scrollIntoView({ block: "nearest" });
    }
}

/** By field, its files. */
function formOf(fields) {
    const form = new FormData();
    Object.entries(fields).forEach(([field, files]) => [...files].forEach(file => form.append(field, file)));
    return form;
}

function button(label, action) {
    const element = make("button", { type: "button" }, label);
    element.addEventListener("click", () => attempt(action));
    return element;
}
