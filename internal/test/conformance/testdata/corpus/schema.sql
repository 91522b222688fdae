CREATE TABLE customers (
  id {auto}, name {text} NOT NULL, city {text} NOT NULL, region {text}, rating integer,
  vip boolean NOT NULL, joined {time} NOT NULL, referrer_id bigint
);
CREATE TABLE orders (
  id {auto}, customer_id bigint NOT NULL, status {text} NOT NULL, qty integer NOT NULL,
  total double precision NOT NULL, discount double precision, placed {time} NOT NULL, shipped {time}, rush boolean
);
CREATE INDEX orders_customer ON orders (customer_id);
CREATE TABLE "lines" (
  order_id bigint NOT NULL, "no" integer NOT NULL, product {text} NOT NULL, "count" smallint NOT NULL,
  price double precision NOT NULL, PRIMARY KEY (order_id, "no")
);
CREATE TABLE samples (
  id integer PRIMARY KEY, a integer NOT NULL, b bigint NOT NULL, n integer, m bigint, big bigint NOT NULL,
  f double precision NOT NULL, g double precision NOT NULL, s {text} NOT NULL, t {text} NOT NULL, note {text},
  at {time} NOT NULL, until {time} NOT NULL, data {bytes} NOT NULL, flag boolean NOT NULL
);
CREATE TABLE gadgets (
  serial {text} PRIMARY KEY, created {time} NOT NULL, created_by {text} NOT NULL, parent {text},
  i8 smallint NOT NULL, i16 smallint NOT NULL, i32 integer NOT NULL,
  u8 smallint NOT NULL, u16 integer NOT NULL, u32 {unsigned} NOT NULL, u64 {unsigned} NOT NULL,
  f32 {float32} NOT NULL, ratio double precision NOT NULL, price bigint NOT NULL, warmup bigint NOT NULL,
  label {text}, stock bigint, weight double precision, tested boolean, sold {time}, grade smallint
);
CREATE TABLE numbers (id integer PRIMARY KEY);
CREATE TABLE marks (kind {text} NOT NULL, n integer, flag boolean, word {text} NOT NULL);
CREATE TABLE blanks (n integer, s {text});
CREATE TABLE voids (id {auto}, n integer NOT NULL, s {text} NOT NULL);
CREATE TABLE tickets (
  id {auto}, title {text} NOT NULL, state {text} NOT NULL DEFAULT 'new', points integer NOT NULL DEFAULT 5,
  owner {text} DEFAULT 'nobody', twice integer GENERATED ALWAYS AS (2 * points) STORED
);
CREATE TABLE tallies (
  name {text} PRIMARY KEY, alias {text} UNIQUE, hits integer NOT NULL DEFAULT 1, last integer NOT NULL,
  total integer GENERATED ALWAYS AS (hits + last) STORED
);
CREATE TABLE "table" (
  "index" integer PRIMARY KEY, "group" {text} NOT NULL, "order" integer NOT NULL, "Two Words?" {text} NOT NULL
);
CREATE TABLE accounts (id bigint PRIMARY KEY, owner {text} NOT NULL, balance bigint NOT NULL, credit bigint NOT NULL);
CREATE TABLE events (id bigint PRIMARY KEY, user_id bigint NOT NULL, code integer, name {bytewise} NOT NULL, at {time} NOT NULL);
CREATE INDEX events_user ON events (user_id);
CREATE INDEX events_code ON events (code);
CREATE INDEX events_name ON events (name);
CREATE INDEX events_at ON events (at);
CREATE TABLE products (
  id bigint PRIMARY KEY, name {text} NOT NULL, description {text} NOT NULL, category {text} NOT NULL, brand {text},
  price double precision NOT NULL, stock integer NOT NULL, rating double precision, retired boolean NOT NULL,
  added {time} NOT NULL
);
