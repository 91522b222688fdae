CREATE TABLE customers (
  id      INTEGER PRIMARY KEY,
  name    TEXT NOT NULL,
  city    TEXT NOT NULL,
  country TEXT NOT NULL,
  region  TEXT,
  credit  INTEGER NOT NULL
);
CREATE INDEX customers_city ON customers (city);

CREATE TABLE orders (
  id          INTEGER PRIMARY KEY,
  customer_id INTEGER NOT NULL REFERENCES customers (id),
  item        TEXT NOT NULL,
  cents       INTEGER NOT NULL,
  placed      DATETIME NOT NULL
);
CREATE INDEX orders_customer ON orders (customer_id);
