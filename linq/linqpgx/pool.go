package linqpgx

import (
	"context"
	"database/sql"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// A pool is a [driver.Conn] that takes a connection for each request.
type pool struct{ source acquirer }

func (p pool) acquire(ctx context.Context) (*pgxpool.Conn, link, error) {
	held, err := p.source.Acquire(ctx)
	if err != nil {
		return nil, link{}, driver.UnsentError{Err: err}
	}
	return held, linkTo(held.Conn(), held.Conn()), nil
}

func (pool) Traits() driver.Traits                       { return driver.Traits{Kind: driver.Pool} }
func (pool) InTransaction(context.Context) (bool, error) { return false, nil }
func (pool) Rollback()                                   {}
func (pool) Close() error                                { return nil }

func (p pool) Query(ctx context.Context, r driver.Request) (driver.Rows, error) {
	held, l, err := p.acquire(ctx)
	if err != nil {
		return nil, err
	}
	var result *rows
	defer func() {
		if result == nil {
			held.Release()
		}
	}()
	if result, err = l.query(ctx, r); err != nil {
		return nil, err
	}
	result.held = held
	return result, nil
}

func (p pool) Exec(ctx context.Context, r driver.Request) (sql.Result, error) {
	held, l, err := p.acquire(ctx)
	if err != nil {
		return nil, err
	}
	defer held.Release()
	return l.exec(ctx, r)
}

func (p pool) Begin(ctx context.Context, level sql.IsolationLevel) (driver.Tx, error) {
	begin, err := beginning(level)
	if err != nil {
		return nil, err
	}
	held, l, err := p.acquire(ctx)
	if err != nil {
		return nil, err
	}
	return &session{link: l, kind: driver.Transaction, begin: begin, held: held}, nil
}

func (p pool) CanCopy(ctx context.Context, into driver.Target) (bool, error) {
	held, l, err := p.acquire(ctx)
	if err != nil {
		return false, err
	}
	defer held.Release()
	return l.canCopy(ctx, into)
}

func (p pool) Copy(ctx context.Context, into driver.Target, count int, row func(int) ([]any, error)) error {
	held, l, err := p.acquire(ctx)
	if err != nil {
		return err
	}
	defer held.Release()
	return l.copy(ctx, into, count, row)
}
