-- Braces hold the values of the parameters. A line that ends with the name of an engine is only for that one.

-- A1
SELECT s_suppkey, rank() OVER (PARTITION BY s_nationkey ORDER BY s_acctbal DESC)
FROM supplier
ORDER BY s_suppkey;

-- A2
SELECT p_partkey, place
FROM (SELECT p_partkey, dense_rank() OVER (PARTITION BY p_brand ORDER BY p_size DESC) AS place FROM part) AS ranked
WHERE place <= {3}
ORDER BY p_partkey;

-- A3
SELECT o_orderkey, sum(o_totalprice) OVER (PARTITION BY o_custkey ORDER BY o_orderkey ROWS UNBOUNDED PRECEDING)
FROM orders
WHERE o_custkey <= {1000}
ORDER BY o_orderkey;

-- A4
SELECT o_orderkey, sum(o_totalprice) OVER week, max(o_totalprice) OVER week
FROM orders
WHERE o_orderkey <= {10000}
WINDOW week AS (PARTITION BY o_orderpriority ORDER BY o_orderkey ROWS 6 PRECEDING)
ORDER BY o_orderkey;

-- A5
SELECT o_orderkey,
  o_orderdate - previous -- postgres
  (unixepoch(o_orderdate) - unixepoch(previous)) / 86400 -- sqlite
FROM (
  SELECT o_orderkey, o_orderdate, lag(o_orderdate) OVER (PARTITION BY o_custkey ORDER BY o_orderdate, o_orderkey) AS previous
  FROM orders
  WHERE o_custkey <= {1000}) AS pairs
WHERE previous IS NOT NULL
ORDER BY o_orderkey;

-- A6
SELECT o_orderkey, o_totalprice / sum(o_totalprice) OVER (PARTITION BY o_custkey)
FROM orders
WHERE o_custkey <= {1000}
ORDER BY o_orderkey;

-- A7
SELECT o_orderkey, place
FROM (
  SELECT o_orderkey, row_number() OVER (PARTITION BY o_custkey ORDER BY o_totalprice DESC, o_orderkey) AS place
  FROM orders
  WHERE o_custkey <= {3000}) AS numbered
WHERE place <= {3}
ORDER BY o_orderkey;

-- A8
WITH RECURSIVE tree (part, depth) AS (
  SELECT p_partkey, 0 FROM part WHERE p_partkey = {2}
  UNION ALL
  SELECT p_partkey, depth + 1 FROM tree JOIN part ON p_partkey BETWEEN tree.part * 10 AND tree.part * 10 + 9)
SELECT part, depth FROM tree ORDER BY part;

-- A9
WITH RECURSIVE linked (part) AS (
  SELECT CAST({1} AS bigint)
  UNION
  SELECT other.ps_partkey
  FROM linked
  JOIN partsupp AS offer ON offer.ps_partkey = linked.part
  JOIN partsupp AS other ON other.ps_suppkey = offer.ps_suppkey AND other.ps_availqty < 150)
SELECT count(*) FROM linked;

-- A10
SELECT o_orderkey, c_name, c_address, c_phone
FROM orders LEFT JOIN customer ON c_custkey = o_custkey
WHERE o_orderkey <= {5000}
ORDER BY o_orderkey;

-- A11
SELECT c_custkey, coalesce(o_orderkey, 0), coalesce(o_totalprice, 0), coalesce(o_clerk, '')
FROM customer
LEFT JOIN LATERAL (SELECT * FROM orders WHERE o_custkey = c_custkey ORDER BY o_totalprice DESC LIMIT 1) AS largest ON true -- postgres
LEFT JOIN orders ON o_orderkey = (SELECT o_orderkey FROM orders WHERE o_custkey = c_custkey ORDER BY o_totalprice DESC LIMIT 1) -- sqlite
WHERE c_custkey <= {3000} AND c_custkey % 3 <> 0
ORDER BY c_custkey;

-- A12
SELECT l_orderkey, l_linenumber, l_extendedprice
FROM lineitem
WHERE (l_orderkey, l_linenumber) > ({12000}, {1})
ORDER BY l_orderkey, l_linenumber
LIMIT 200;
