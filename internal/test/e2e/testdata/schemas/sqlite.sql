CREATE TABLE schema_migrations (version INTEGER PRIMARY KEY);
CREATE TABLE people ( -- Those who work here.
  id INTEGER PRIMARY KEY,
  -- As on the badge.
  name TEXT NOT NULL,
  manager_id INTEGER REFERENCES people, -- NULL for the head
  active BOOLEAN NOT NULL DEFAULT TRUE,
  rank INTEGER NOT NULL DEFAULT 3,
  visits INTEGER NOT NULL DEFAULT 0,
  note TEXT DEFAULT 'it''s new',
  joined DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
  code TEXT NOT NULL DEFAULT (hex(randomblob(4))),
  photo BLOB,
  settings JSON,
  shout TEXT GENERATED ALWAYS AS (upper(name)) STORED
);
CREATE TABLE passports (person_id INTEGER PRIMARY KEY REFERENCES people, expires DATE NOT NULL);
CREATE TABLE transfers (
  id INTEGER PRIMARY KEY,
  sender_id INTEGER NOT NULL REFERENCES people (id),
  receiverId INTEGER NOT NULL REFERENCES people (id),
  amount DECIMAL(10,2) NOT NULL,
  at DATETIME NOT NULL,
  opens TIME
);
CREATE TABLE "Order Lines" (order_no INTEGER NOT NULL, line INTEGER NOT NULL, sku TEXT, PRIMARY KEY (order_no, line));
CREATE TABLE returns (order_no INTEGER, line INTEGER, FOREIGN KEY (order_no, line) REFERENCES "Order Lines");
CREATE TABLE statuses (code TEXT NOT NULL UNIQUE, "type" TEXT, "func" INTEGER, "2fa" BOOLEAN, "größe" REAL, "名前" TEXT,
  "a,b" TEXT, "say ""hi"" `x`" TEXT, user_id INTEGER, userID INTEGER, anything);
CREATE TABLE status (id INTEGER PRIMARY KEY, defaults TEXT NOT NULL DEFAULT 'none');
CREATE TABLE db (x TEXT);
CREATE TABLE queries (x TEXT REFERENCES status (id));
CREATE VIRTUAL TABLE search USING fts4(body);
CREATE VIEW teams AS SELECT m.name, count(p.id) AS size, avg(p.rank) AS rank FROM people m LEFT JOIN people p ON p.manager_id = m.id GROUP BY m.id;

INSERT INTO people VALUES (1, 'Head', NULL, FALSE, 0, 0, NULL, '2024-03-02 10:30:00', '', NULL, NULL);
INSERT INTO people VALUES (2, 'Clerk', 1, TRUE, 2, 7, '', '2024-03-02 10:30:01', 'x', x'00ff', '{"a": 1}');
INSERT INTO passports VALUES (2, '2030-01-31');
INSERT INTO transfers VALUES (1, 1, 2, 10.25, 1709375400, '10:30:00'), (2, 2, 1, 3, 1709375401, NULL);
INSERT INTO "Order Lines" VALUES (1, 1, 'a'), (1, 2, NULL);
INSERT INTO returns VALUES (1, 2), (NULL, NULL), (1, 2);
INSERT INTO statuses VALUES ('a', 't', 1, 1, 1.5, '名', 'kept', 'hi', 1, 2, 5);
INSERT INTO status VALUES (0, 'zero'), (1, 'one');
INSERT INTO search VALUES ('some words');
