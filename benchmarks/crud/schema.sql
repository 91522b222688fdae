CREATE TABLE customers (
  id BIGINT PRIMARY KEY, name text NOT NULL, email text NOT NULL, city text NOT NULL, region text,
  age integer NOT NULL, balance double precision NOT NULL, active boolean NOT NULL);
CREATE INDEX customers_city ON customers (city);
CREATE TABLE orders (
  id BIGINT PRIMARY KEY, customer_id BIGINT NOT NULL, placed timestamp NOT NULL, total double precision NOT NULL);
CREATE INDEX orders_customer ON orders (customer_id);
CREATE TABLE events (customer BIGINT NOT NULL, kind text NOT NULL, detail text, amount double precision NOT NULL);
