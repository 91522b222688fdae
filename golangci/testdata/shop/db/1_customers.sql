-- +goose Up
CREATE TABLE customers (
  id     INTEGER PRIMARY KEY,
  name   TEXT NOT NULL,
  city   TEXT NOT NULL,
  email  TEXT NOT NULL,
  region TEXT,
  phone  TEXT
);
CREATE INDEX customers_name_idx ON customers (name);

-- +goose Down
DROP TABLE customers;
