CREATE TABLE customers (
  id      INTEGER PRIMARY KEY,
  name    TEXT NOT NULL,
  region  TEXT,
  fax     TEXT,
  phone   TEXT,
  token   BLOB,
  legacy  TEXT,
  zip     TEXT NOT NULL,
  joined  DATETIME NOT NULL,
  balance DECIMAL(9, 2) NOT NULL,
  active  INTEGER NOT NULL
);
CREATE TABLE orders (id INTEGER PRIMARY KEY);
CREATE TABLE suppliers (id INTEGER PRIMARY KEY, phone TEXT);
CREATE VIEW regions AS SELECT region AS name FROM customers WHERE region NOT NULL;
