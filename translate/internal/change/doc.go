// Package change decides how a write finds its rows, and what it locks.
//
// The binder gives an UPDATE or a DELETE as a SELECT of the keys of its rows, and of their
// new values. Where that is only a filter on the table, the write takes over the filter
// and works in place:
//
//	UPDATE orders SET total = total * 2 WHERE total > 5
//
// Otherwise it finds the rows first, and then changes them by key:
//
//	WITH chosen AS (SELECT o.id, o.total * 2 AS total FROM orders AS o ORDER BY o.total LIMIT 3 FOR NO KEY UPDATE)
//	UPDATE orders SET total = chosen.total FROM chosen WHERE orders.id = chosen.id
//
// The lock is what makes that safe. Without it, two such statements would find the same rows,
// and the second would change them although they no longer match its filter.
//
// MySQL can neither return the rows of such a write nor have it pass over locked
// ones. There one statement finds the keys, and another changes the rows that have them.
//
// # Files
//
//	change.go    UPDATE and DELETE
//	set.go       their assignments
//	lock.go      what they lock
//	recheck.go   filters that must hold for a row that has changed meanwhile
//	steps.go     the statements that run before a write on MySQL
//	insert.go    the SELECT of an insert, and what it does to a row whose key is taken
//	check.go     values that cannot be read
package change
