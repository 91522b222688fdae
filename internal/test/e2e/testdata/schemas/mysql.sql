CREATE TABLE flyway_schema_history (installed_rank int PRIMARY KEY);
CREATE TABLE categories (
  id int unsigned AUTO_INCREMENT PRIMARY KEY,
  parent_id int unsigned COMMENT 'NULL at the top',
  name varchar(40) CHARACTER SET latin1 NOT NULL DEFAULT 'new',
  FOREIGN KEY (parent_id) REFERENCES categories (id)
) COMMENT 'A tree.';
CREATE TABLE products (
  id binary(16) PRIMARY KEY,
  category_id int unsigned NOT NULL,
  size enum('S','M','extra large') NOT NULL DEFAULT 'M',
  rights set('read','write'),
  listed tinyint(1) NOT NULL DEFAULT 0,
  sealed bit(1),
  mask bit(16),
  stock tinyint unsigned NOT NULL DEFAULT 5,
  views bigint unsigned,
  made year,
  price decimal(10,2),
  weight float,
  lasts time,
  released date,
  changed timestamp(6) NOT NULL DEFAULT CURRENT_TIMESTAMP(6) ON UPDATE CURRENT_TIMESTAMP(6),
  details json,
  picture blob,
  place point,
  dozens int AS (stock DIV 12) VIRTUAL,
  FOREIGN KEY (category_id) REFERENCES categories (id)
);
CREATE TABLE pictures (product_id binary(16) NOT NULL, url text, FOREIGN KEY (product_id) REFERENCES products (id));
CREATE TABLE logs (day date NOT NULL, line text) PARTITION BY HASH (YEAR(day)) PARTITIONS 2;
CREATE VIEW sizes AS SELECT size, count(*) AS products, sum(price) AS total FROM products GROUP BY size;

INSERT INTO categories VALUES (1, NULL, 'Müller'), (2, 1, '');
INSERT INTO products (id, category_id) VALUES (UNHEX(REPEAT('00', 16)), 1);
INSERT INTO products VALUES (UNHEX(REPEAT('ff', 16)), 2, 'extra large', 'read,write', 1, 1, 513, 0, 18446744073709551615, 2024, 9.99, 0.1,
  '30:00:01', '2024-02-29', '2024-03-02 10:30:00.123456', '{"a":  1}', '', POINT(1, 2), DEFAULT);
INSERT INTO pictures VALUES (UNHEX(REPEAT('ff', 16)), NULL);
INSERT INTO logs VALUES ('2024-03-02', 'a');
