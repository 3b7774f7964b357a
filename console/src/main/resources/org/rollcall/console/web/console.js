// Pages work without this. It adds "/" for the search box, and keeps live pages current.
"use strict";

const main = document.getElementById("main");
const inField = () => document.activeElement.matches("input, select, textarea");

document.addEventListener("keydown", (event) => {
  if (event.key === "/" && !inField()) {
    event.preventDefault();
    document.getElementById("search").focus();
  }
});

let edited = false;
let timer = null;
main.addEventListener("input", () => (edited = true));

async function refresh() {
  timer = null;
  if (document.hidden || edited || (main.contains(document.activeElement) && inField()) || !getSelection().isCollapsed) {
    return;
  }
  const reply = await fetch(location.href).catch(() => null);
  document.getElementById("offline").hidden = Boolean(reply?.ok);
  if (reply?.ok) {
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    const stops = () => [...main.querySelectorAll("a, button")];
    const focused = stops().find((stop) => stop === document.activeElement);
    main.replaceChildren(...page.getElementById("main").childNodes);
    document.title = page.title;
    stops().find((stop) => stop.outerHTML === focused?.outerHTML)?.focus({ preventScroll: true });
  }
}

const soon = () => (timer ??= setTimeout(refresh, 500));

if (main.dataset.live === "true") {
  // A browser allows few connections to one host, so a hidden tab gives its stream up.
  let stream = null;
  const listen = () => {
    stream?.close();
    stream = document.hidden ? null : new EventSource("/api/v1/events");
    stream?.addEventListener("alert", soon);
  };
  document.addEventListener("visibilitychange", () => (listen(), soon()));
  listen();
  setInterval(soon, 10000);
}
