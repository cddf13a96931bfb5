BEGIN TRANSACTION;
CREATE TABLE rollwatch_records (
	id INTEGER NOT NULL,
	ship INTEGER NOT NULL,
	run TEXT NOT NULL,
	number BIGINT NOT NULL,
	utc_s DOUBLE NOT NULL,
	kind TEXT NOT NULL,
	body TEXT NOT NULL,
	PRIMARY KEY (id),
	UNIQUE (ship, run, number)
);
INSERT INTO "rollwatch_records" VALUES(1,1,'65465525e4297b7e',1,1772461930.0,'setting','{"text":"Loading: draught 1.6 m.","settings":{"condition":null,"draught_m":1.6,"suspended":null,"list_zero_deg":0.5},"passage":{"sea":{"waves":{"height_m":2.0,"period_s":7.0,"from_deg":40.0},"wind_kn":19.0,"wind_from_deg":40.0,"swell":null,"beaufort":null},"sea_entered_utc_s":1772461930.0,"course_deg":120.0,"goal":"fuel"},"simulated":false}');
INSERT INTO "rollwatch_records" VALUES(2,1,'65465525e4297b7e',2,1772461930.0,'assessment','{"time":"2026-03-02T14:32:10Z","elapsed_s":0.0,"status":"ok","reason":"GM is enough.","period_s":{"value":7.2,"low":6.9,"high":7.5},"gm_m":{"value":0.8,"low":0.72,"high":0.88},"required_gm_m":0.45,"list_deg":-1.5,"roll_rms_deg":4.1,"alarms":[],"simulated":false,"governed_by":"","calibrated":false,"gm_age_s":0,"expected_gm_m":null,"notes":[]}');
INSERT INTO "rollwatch_records" VALUES(3,1,'65465525e4297b7e',3,1772461940.0,'assessment','{"time":"2026-03-02T14:32:20Z","elapsed_s":10.0,"status":"danger","reason":"GM is too low.","period_s":{"value":7.2,"low":6.9,"high":7.5},"gm_m":{"value":0.3001,"low":0.2701,"high":0.3301},"required_gm_m":0.45,"list_deg":-1.5,"roll_rms_deg":4.1,"alarms":["gm-low"],"simulated":false,"governed_by":"","calibrated":false,"gm_age_s":0,"expected_gm_m":null,"notes":[]}');
INSERT INTO "rollwatch_records" VALUES(4,1,'65465525e4297b7e',4,1772461940.0,'alarm','{"text":"GM is too low.","alarm":"gm-low","severity":"danger","simulated":false}');
INSERT INTO "rollwatch_records" VALUES(5,1,'65465525e4297b7e',5,1772461940.0,'criteria','{"text":"The criteria at a GM of 0.30 m.","gm_m":{"value":0.3,"low":0.27,"high":0.33},"criteria":[{"rule":"minimum-gm","name":"Minimum GM","actual":0.3,"required":0.45,"unit":"m","passed":false}],"notes":[],"simulated":false}');
CREATE TABLE rollwatch_refusals (
	reason TEXT NOT NULL,
	messages BIGINT NOT NULL,
	PRIMARY KEY (reason)
);
CREATE TABLE rollwatch_ships (
	id INTEGER NOT NULL,
	level TEXT NOT NULL,
	heard_s DOUBLE,
	status TEXT,
	status_s DOUBLE,
	PRIMARY KEY (id),
	UNIQUE (level)
);
INSERT INTO "rollwatch_ships" VALUES(1,'해양호',1772461930.0,'{"format": 1, "run": "443d549fd4629e18", "count": 1, "vessel": "\ud574\uc591\ud638", "online": true, "status": "danger", "replayed": false, "assessment": {"time": "2026-03-02T14:32:20Z", "status": "danger", "reason": "GM is too low.", "gm_m": {"value": 0.3001, "low": 0.2701, "high": 0.3301}, "required_gm_m": 0.45, "alarms": ["gm-low"], "simulated": false}}',1772461930.0);
CREATE TABLE rollwatch_shore (
	version INTEGER NOT NULL
);
INSERT INTO "rollwatch_shore" VALUES(1);
CREATE INDEX rollwatch_logs ON rollwatch_records (ship, id);
COMMIT;
