function byId(id) { return document.getElementById(id); }

// A browser may refuse storage. What was chosen is then chosen again each time.
function kept(name) { try { return localStorage.getItem(name) || ""; } catch (refused) { return ""; } }
function keep(name, value) { try { localStorage.setItem(name, value); } catch (refused) { /* see above */ } }

// The alarm tone. It pulses by itself, since a hidden tab's timers may run only once a minute.
var sound = (function () {
  var wanted = !!kept("sound"), audio = null, tone = null, ringing = [], silenced = [];

  function startTone() {
    var pitch = audio.createOscillator(), pulse = audio.createOscillator();
    var volume = audio.createGain(), depth = audio.createGain();
    pitch.type = pulse.type = "square";
    pitch.frequency.value = 1200;
    pulse.frequency.value = 1;
    volume.gain.value = depth.gain.value = 0.5;
    pulse.connect(depth);
    depth.connect(volume.gain);
    pitch.connect(volume);
    volume.connect(audio.destination);
    pitch.start();
    pulse.start();
    return { stop: function (time) { pitch.stop(time); pulse.stop(time); } };
  }

  function update() {
    var due = wanted && !!audio && ringing.some(function (alarm) { return silenced.indexOf(alarm) < 0; });
    var able = !!audio && audio.state === "running";
    if (due && !tone) { audio.resume(); tone = startTone(); }
    if (!due && tone) { tone.stop(0); tone = null; }
    if (due && navigator.vibrate) { navigator.vibrate(500); }
    byId("silence").hidden = !due;
    byId("resound").hidden = !wanted || able;
    byId("sound").setAttribute("aria-pressed", wanted && able);
  }

  // A browser makes no sound until the page has been touched, and that includes a page that is loaded again.
  function turn(on) {
    wanted = on;
    keep("sound", on ? "on" : "");
    if (on) {
      audio = audio || new (window.AudioContext || window.webkitAudioContext)();
      audio.onstatechange = update;
      audio.resume();
      startTone().stop(audio.currentTime + 0.3);
    }
    update();
  }

  byId("sound").onclick = function () { turn(!wanted || !byId("resound").hidden); };
  byId("resound").onclick = function () { turn(true); };
  byId("silence").onclick = function () { silenced = ringing; update(); };

  return {
    // An alarm stays silenced only for as long as it stands.
    ring: function (alarms) {
      ringing = alarms;
      silenced = silenced.filter(function (alarm) { return alarms.indexOf(alarm) >= 0; });
      update();
    }
  };
})();
