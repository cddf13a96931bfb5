// Pairing, and the steps of an order. The watch sends a ticket with each page to a phone that holds the secret.
var orders = (function () {
  var TRY_FOR_MS = 20000, SHOW_ANSWER_MS = 10000;
  var SETTLE_MS = 350;  // a bounce of the finger must not press the button that takes the last one's place
  var framed = window.top !== window;  // another site could lay its own page over the buttons
  var offered = "", ticket = "", seen = [], fields = {}, sending = false, stepped = -SETTLE_MS, answerTimer = 0;

  function readCode() {
    var found = /^#p=([\w-]+)$/.exec(location.hash);
    if (found) { offered = found[1]; history.replaceState(null, "", location.pathname + location.search); }
  }

  function secret() { return framed ? "" : offered || kept("pairing"); }

  function openStep(name) {
    if (!document.querySelector('.step[data-step="' + name + '"]')) { name = "menu"; }
    document.body.setAttribute("data-step", name);
    [].forEach.call(document.querySelectorAll(".step"), function (step) {
      step.classList.toggle("open", step.getAttribute("data-step") === name);
    });
  }

  function say(text, refused) {
    var answer = byId("answer");
    answer.textContent = text;
    answer.className = refused ? "refused" : "";
    answer.hidden = !text;
    clearTimeout(answerTimer);
    if (!sending && !refused) { answerTimer = setTimeout(function () { answer.hidden = true; }, SHOW_ANSWER_MS); }
  }

  function setSending(now) { sending = now; document.body.classList.toggle("sending", now); }

  // An unanswered order is sent again with the same id, so the watch counts it once.
  function send(kind, given) {
    var id = [].join.call(crypto.getRandomValues(new Uint32Array(3)), "-"), began = Date.now();
    var body = JSON.stringify({ id: id, ticket: ticket, kind: kind, fields: given });
    function finish(text, refused) { setSending(false); stepped = performance.now(); say(text, refused); orders.onAnswer(); }
    function again() {
      if (Math.abs(Date.now() - began) < TRY_FOR_MS) { setTimeout(attempt, 1000); }
      else { finish(byId("answer").getAttribute("data-unanswered"), true); }
    }
    function attempt() {
      var request = new XMLHttpRequest();
      request.open("POST", "order?lang=" + document.documentElement.lang);
      request.setRequestHeader("Content-Type", "application/json");
      request.setRequestHeader("X-Pairing", secret());
      request.timeout = 6000;
      request.onerror = request.ontimeout = again;
      request.onload = function () {
        var answer;
        try { answer = JSON.parse(request.responseText); } catch (cut) { return again(); }
        finish(answer.text, !answer.done);
      };
      request.send(body);
    }
    setSending(true);
    say(byId("answer").getAttribute("data-sending"));
    attempt();
  }

  function press(button) {
    var given = JSON.parse(button.getAttribute("data-fields") || "{}"), next = button.getAttribute("data-next");
    var typed = button.getAttribute("data-typed") && byId(button.getAttribute("data-typed"));
    if (typed && !typed.value.trim()) { return typed.focus(); }
    if (typed) {
      given[typed.name] = (button.getAttribute("data-sign") || "") + typed.value.trim();
      if (typed.hasAttribute("data-keep")) { keep(typed.name, typed.value); } else { typed.value = ""; }
    }
    if (document.body.getAttribute("data-step") === "menu") { fields = {}; say(""); }
    Object.keys(given).forEach(function (name) { fields[name] = given[name]; });
    [].forEach.call(document.querySelectorAll("[data-keep]"), function (box) { box.value = kept(box.name) || box.value; });
    openStep(next || "menu");
    window.scrollTo(0, 0);
    if (!next) { send(button.getAttribute("data-kind"), fields); }
  }

  document.addEventListener("click", function (event) {
    var button = event.target.closest && event.target.closest("#orders button");
    var bounced = event.detail > 1 && performance.now() - stepped < SETTLE_MS;
    if (button && !sending && !bounced) { stepped = performance.now(); press(button); }
  });
  byId("acknowledge").onclick = function () { if (!sending) { send("Acknowledge", { seen: seen }); } };
  byId("answer").onclick = function () { this.hidden = true; };
  window.addEventListener("hashchange", readCode);
  readCode();

  return {
    secret: secret,
    onAnswer: function () {},
    // A code is kept only once the watch has accepted it, so a wrong link cannot unpair the phone.
    heard: function (sentSecret, newTicket, ringing) {
      if (offered && sentSecret === offered) { if (newTicket) { keep("pairing", offered); } else { offered = ""; } }
      ticket = newTicket || "";
      seen = ringing;
      document.body.classList.toggle("paired", !!ticket);
      byId("acknowledge").hidden = !(ticket && ringing.length);
      openStep(ticket ? document.body.getAttribute("data-step") : "menu");
    }
  };
})();
