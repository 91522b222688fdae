CREATE SCHEMA billing;
CREATE TYPE mood AS ENUM ('so-so', 'OK', 'on hold', '', '+');
CREATE TYPE billing.state AS ENUM ('open', 'paid');
CREATE DOMAIN year AS integer;
CREATE TABLE goose_db_version (id serial PRIMARY KEY);
CREATE TABLE users (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  token uuid NOT NULL DEFAULT gen_random_uuid(),
  mood mood NOT NULL DEFAULT 'OK',
  moods mood[],
  tags text[] NOT NULL DEFAULT '{}',
  born year,
  level smallint DEFAULT -1,
  balance numeric(12,2) NOT NULL DEFAULT 1.50,
  points numeric(12,0),
  ratio real,
  since date NOT NULL DEFAULT CURRENT_DATE,
  seen timestamptz DEFAULT now(),
  wakes time,
  pause interval,
  address inet,
  profile jsonb NOT NULL DEFAULT '{"v": 1}',
  extra json,
  words tsvector,
  place point,
  stay daterange,
  flags bit(3),
  country char(3),
  avatar bytea,
  "Mood" text,
  twice integer GENERATED ALWAYS AS (level * 2) STORED
);
COMMENT ON TABLE users IS E'+build Everyone who\nsigned up. */';
COMMENT ON COLUMN users.token IS 'linq:query is no directive here';
CREATE TABLE bills (id serial PRIMARY KEY, user_id integer REFERENCES users);
CREATE TABLE billing.bills (id uuid PRIMARY KEY, payer bigint NOT NULL REFERENCES users, state billing.state DEFAULT 'open');
CREATE TABLE billing.days (day date PRIMARY KEY);
CREATE TABLE events (id serial, day date NOT NULL REFERENCES billing.days, bill_id uuid REFERENCES billing.bills, PRIMARY KEY (id, day)) PARTITION BY RANGE (day);
CREATE TABLE events_2024 PARTITION OF events FOR VALUES FROM ('2024-01-01') TO ('2025-01-01');
CREATE TABLE nothing ();
CREATE VIEW moods AS SELECT u.mood, max(b.id) AS last_bill FROM users u LEFT JOIN bills b ON b.user_id = u.id GROUP BY u.mood;

INSERT INTO users (level, seen) VALUES (NULL, NULL);
INSERT INTO users (mood, moods, tags, born, points, ratio, wakes, pause, address, extra, words, place, stay, flags, country, avatar)
  VALUES ('', '{OK,+}', '{a,"b c"}', 1999, 12, 0.1, '07:30', '90 minutes', '10.1.2.3', '[1,  2]', 'a b', '(1,2)', '[2024-01-01,2024-02-01)', '101', 'NZ', '');
INSERT INTO bills VALUES (0, NULL), (1, 2);
INSERT INTO billing.bills VALUES ('6ba7b810-9dad-11d1-80b4-00c04fd430c8', 1, 'paid');
INSERT INTO billing.days VALUES ('2024-03-02');
INSERT INTO events (day) VALUES ('2024-03-02');
CREATE MATERIALIZED VIEW totals AS SELECT sum(balance) AS total FROM users;
