package sqldriver

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// WithTx returns a Conn on tx that borrows the statements of c's pool.
func (c *Conn) WithTx(tx *sql.Tx) *Conn {
	child := Open(tx, c.engine, c.cacheSize)
	child.generation.Store(c.generation.Load())
	if c.traits.Kind == driver.Pool && !c.closed.Load() {
		child.lender.Store(c.shared)
	} else {
		child.lender.Store(c.lender.Load())
	}
	return child
}

// InTransaction implements [driver.Conn].
func (c *Conn) InTransaction(ctx context.Context) (bool, error) {
	return c.engine.inTransaction(ctx, c.handle)
}

// Rollback implements [driver.Conn].
func (c *Conn) Rollback() {
	if tx, ok := c.handle.(transaction); ok {
		_ = tx.Rollback() // its owner learns of this from Commit
	} else {
		_, _ = c.handle.ExecContext(context.Background(), "ROLLBACK")
	}
}

// An ownTx is a transaction that [Conn.Begin] has begun.
type ownTx struct {
	*Conn
	tx      *sql.Tx
	parent  *Conn
	cancel  context.CancelFunc // interrupts it
	hasTurn bool
}

// Begin implements [driver.Conn].
func (c *Conn) Begin(ctx context.Context, level sql.IsolationLevel) (driver.Tx, error) {
	handle, ok := c.handle.(beginner)
	if !ok {
		return nil, fmt.Errorf("it needs a transaction, and %T has no BeginTx method", c.handle)
	}
	own := &ownTx{parent: c, hasTurn: c.awaitTurn(ctx)}

	// Given ctx itself, database/sql would roll back in the background, after the
	// method has returned, and drop the connection, with any in-memory database on it.
	txCtx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	own.cancel = cancel
	stop := context.AfterFunc(ctx, cancel)
	tx, err := handle.BeginTx(txCtx, &sql.TxOptions{Isolation: level})
	stop()
	if err != nil {
		own.end()
		return nil, err
	}
	own.tx = tx
	own.Conn = c.WithTx(tx)
	own.isOwn = true
	if c.engine.hasOneWriter {
		err = own.lockForWriting(ctx)
	}
	if err != nil {
		own.Rollback()
		return nil, err
	}
	return own, nil
}

// lockForWriting replaces the deferred transaction that SQLite's drivers begin. One that
// has read cannot wait to write, whatever the busy timeout, since that could be a deadlock.
func (t *ownTx) lockForWriting(ctx context.Context) error {
	for _, statement := range []string{"ROLLBACK", "BEGIN IMMEDIATE"} {
		if _, err := t.tx.ExecContext(ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

func (t *ownTx) Commit(ctx context.Context) error {
	stop := context.AfterFunc(ctx, t.cancel)
	err := t.tx.Commit()
	stop()
	t.end()
	if err == nil {
		t.parent.warm(ctx, t.Conn)
	}
	return err
}

func (t *ownTx) Rollback() {
	t.Conn.Rollback()
	t.end()
	// database/sql leaves the statements of a transaction open if its connection is lost.
	// One that was borrowed would then keep the pool's open for ever, on all other connections.
	_ = t.statements.clear()
}

func (t *ownTx) end() {
	t.cancel()
	if t.hasTurn {
		t.hasTurn = false
		t.parent.endTurn()
	}
}
