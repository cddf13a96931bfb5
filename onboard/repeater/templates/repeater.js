// Asks the watch for the page's changing parts, and never leaves an old verdict in sight.
(function () {
  var TICK_MS = 500, ASK_EVERY_MS = 2000, PATIENCE_MS = 6000, LOST_AFTER_MS = 12000, SLEPT_MS = 3000;
  var heard = moment(), ticked = moment(), lastAsked = moment(), woke = 0;
  var lost = false, failing = false, inDanger = false, ordersHtml = "";

  // One clock stops while a phone sleeps and the other can be set back, so an age is the greater of the two.
  function moment() { return [Date.now(), performance.now()]; }
  function ageMs(then) { return Math.max(Math.abs(Date.now() - then[0]), performance.now() - then[1]); }

  function parsed(html) { var parts = document.createElement("div"); parts.innerHTML = html; return parts; }
  function ringingIn(verdict) { return verdict.getAttribute("data-ringing").split(" ").filter(Boolean); }

  function replace(parts, id) {
    var old = byId(id), part = parts.querySelector("#" + id), reason = old.querySelector(".reason");
    var scrolled = reason ? reason.scrollTop : 0;
    old.parentNode.replaceChild(part, old);
    if (scrolled) { part.querySelector(".reason").scrollTop = scrolled; }
  }

  function show(parts, isLost) {
    lost = isLost;
    document.body.classList.toggle("unheard", lost);
    ["verdict", "figures", "details"].forEach(function (id) { replace(parts, id); });
  }

  function showLost() {
    if (!lost) {
      show(parsed(byId("lost").innerHTML), true);
      document.querySelector("#verdict .was-in-danger").hidden = !inDanger;
      byId("acknowledge").hidden = true;
    }
  }

  function showHeard(parts) {
    var name = parts.querySelector("#verdict").getAttribute("data-name"), html = parts.querySelector("#orders").innerHTML;
    byId("name").textContent = name;  // another vessel's watch may have taken the port
    document.title = name + " · rollwatch";
    show(parts, false);
    if (html !== ordersHtml) { ordersHtml = html; replace(parts, "orders"); }  // else a tap or a typed name could be lost
  }

  // Only a request that has failed rings: a slow timer alone does not mean that the watch is gone.
  function checkContact() {
    if (ageMs(heard) > LOST_AFTER_MS) {
      showLost();
      if (failing) { sound.ring(["lost"]); }
    }
  }

  function ask() {
    var request = new XMLHttpRequest(), asked = lastAsked = moment(), wokeThen = woke, secret = orders.secret();
    function failed() { failing = failing || asked[1] >= heard[1]; checkContact(); }
    request.open("GET", "now?lang=" + document.documentElement.lang);
    if (secret) { request.setRequestHeader("X-Pairing", secret); }
    request.timeout = PATIENCE_MS;
    request.onerror = request.ontimeout = failed;
    request.onload = function () {
      if (request.status !== 200 || !/<i id="end"><\/i>\s*$/.test(request.responseText)) { return failed(); }
      if (asked[1] < heard[1] || ageMs(asked) > PATIENCE_MS) { return; }
      var parts = parsed(request.responseText), verdict = parts.querySelector("#verdict");
      heard = asked;
      failing = false;
      inDanger = verdict.getAttribute("data-status") === "danger";
      sound.ring(ringingIn(verdict));
      if (wokeThen === woke && !document.hidden) {  // out of sight it shows nothing, so that nothing old is there later
        showHeard(parts);
        orders.heard(secret, request.getResponseHeader("X-Ticket"), ringingIn(verdict));
      }
    };
    request.send();
  }

  // Whatever was asked for before a sleep may be hours old when it is read.
  function wake() { woke += 1; failing = false; showLost(); ask(); }

  function tick() {
    if (ageMs(ticked) > SLEPT_MS) { wake(); }
    ticked = moment();
    if (ageMs(lastAsked) >= ASK_EVERY_MS) { ask(); }
    checkContact();
  }

  function setNight(on) {
    document.documentElement.className = on ? "night" : "";
    byId("night").setAttribute("aria-pressed", on);
    keep("night", on ? "on" : "");
  }

  byId("night").onclick = function () { setNight(!document.documentElement.className); };
  document.addEventListener("visibilitychange", wake);
  document.addEventListener("freeze", showLost);
  document.addEventListener("resume", wake);
  window.addEventListener("pagehide", showLost);
  window.addEventListener("pageshow", function (event) { if (event.persisted) { wake(); } });
  orders.onAnswer = ask;
  setNight(!!kept("night"));
  inDanger = byId("verdict").getAttribute("data-status") === "danger";
  sound.ring(ringingIn(byId("verdict")));
  ask();
  setInterval(tick, TICK_MS);
  try {  // a worker's timer is not slowed in a hidden tab
    var script = "setInterval(function () { postMessage(0); }, " + TICK_MS + ");";
    new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" }))).onmessage = tick;
  } catch (none) { /* the page's own timer serves */ }
})();
