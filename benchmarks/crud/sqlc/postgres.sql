-- name: ByKey :one
SELECT * FROM customers WHERE id = @id;

-- name: PageAfter :many
SELECT * FROM customers WHERE id > @id ORDER BY id LIMIT 100;

-- name: PurchasesIn :many
SELECT o.id, c.name, o.placed, o.total FROM orders o JOIN customers c ON o.customer_id = c.id WHERE c.city = @city ORDER BY o.id;

-- name: AddEvent :exec
INSERT INTO events (customer, kind, detail, amount) VALUES (@customer, @kind, @detail, @amount);

-- name: BuyersAfter :many
SELECT c.id, c.name, o.id AS order_id, o.placed, o.total
FROM (SELECT customers.id, customers.name FROM customers WHERE customers.id > @after ORDER BY customers.id LIMIT 100) c
LEFT JOIN orders o ON o.customer_id = c.id
ORDER BY c.id, o.id;

-- name: Search :many
SELECT * FROM customers
WHERE (@city::text = '' OR city = @city) AND age >= @min_age AND (NOT @active_only::boolean OR active)
ORDER BY id LIMIT 20;

-- name: AddEvents :copyfrom
INSERT INTO events (customer, kind, detail, amount) VALUES ($1, $2, $3, $4);
