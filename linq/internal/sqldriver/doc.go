// Package sqldriver runs the statements of linqrt through database/sql.
//
// Most of it is about prepared statements. Those of a pool are in a cache that all
// Conns on that pool share. A run takes a lease on an entry of the cache, so that
// nothing closes the statement under it. A transaction has a cache of its own, and
// borrows from that of its pool, the lender.
//
//	conn.go      opening a Conn, and running a statement
//	rows.go      reading its rows
//	tx.go        transactions
//	engine.go    what differs between the engines
//	identity.go  seeing through a type that embeds a *sql.DB
//	shared.go    what the Conns on one pool share
//	cache.go     the cache
//	lease.go     using it
//	ration.go    how much of a server's limit the cache may take
package sqldriver
