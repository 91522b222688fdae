package linqpgx

import (
	"context"
	"database/sql"
	sqldriver "database/sql/driver"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// A session is a [driver.Conn] on one connection: the caller's, the caller's transaction, or a transaction of linqrt.
type session struct {
	link
	kind driver.Kind

	// These are for a transaction of linqrt.
	begin string        // the statement that begins it, which waits for the first other one
	held  *pgxpool.Conn // if it is from a pool
	ended bool
}

func beginning(level sql.IsolationLevel) (string, error) {
	switch level {
	case sql.LevelDefault:
		return "BEGIN", nil
	case sql.LevelReadUncommitted, sql.LevelReadCommitted:
		return "BEGIN ISOLATION LEVEL READ COMMITTED", nil
	case sql.LevelRepeatableRead, sql.LevelSnapshot:
		return "BEGIN ISOLATION LEVEL REPEATABLE READ", nil
	case sql.LevelSerializable:
		return "BEGIN ISOLATION LEVEL SERIALIZABLE", nil
	}
	return "", fmt.Errorf("PostgreSQL has no isolation level %v", level)
}

func (s *session) Traits() driver.Traits { return driver.Traits{Kind: s.kind, Identity: s.pg} }
func (s *session) Close() error          { return nil }

func (s *session) InTransaction(context.Context) (bool, error) { return !s.isIdle(), nil }

func (s *session) Begin(_ context.Context, level sql.IsolationLevel) (driver.Tx, error) {
	begin, err := beginning(level)
	if err != nil {
		return nil, err
	}
	return &session{link: s.link, kind: driver.Transaction, begin: begin}, nil
}

// owesBegin reports whether BEGIN is yet to be sent. It fails for a goroutine that has outlived its
// transaction, since the connection may be another's by now.
func (s *session) owesBegin() (bool, error) {
	if s.ended {
		return false, pgx.ErrTxClosed
	}
	return s.begin != "" && s.isIdle(), nil
}

// beginAlone sends BEGIN if that is due, ahead of what cannot travel with it.
func (s *session) beginAlone(ctx context.Context) error {
	owes, err := s.owesBegin()
	if owes {
		_, err = s.conn.Exec(ctx, s.begin)
	}
	return err
}

func (s *session) Query(ctx context.Context, r driver.Request) (driver.Rows, error) {
	owes, err := s.owesBegin()
	if err != nil {
		return nil, err
	}
	var result *rows
	if owes && s.canBatchRows(r) {
		result, err = s.queryAfter(ctx, s.begin, r)
	} else if err = s.beginAlone(ctx); err == nil {
		result, err = s.query(ctx, r)
	}
	if err != nil {
		return nil, err
	}
	if owes {
		s.learnRows(r.SQL, result)
	}
	return result, nil
}

func (s *session) Exec(ctx context.Context, r driver.Request) (sql.Result, error) {
	if owes, _ := s.owesBegin(); owes && !r.Unprepared {
		affected, err := s.ExecBatch(ctx, []driver.Request{r})
		if err != nil {
			return nil, err
		}
		return sqldriver.RowsAffected(affected[0]), nil
	}
	if err := s.beginAlone(ctx); err != nil {
		return nil, err
	}
	return s.exec(ctx, r)
}

func (s *session) ExecBatch(ctx context.Context, requests []driver.Request) ([]int64, error) {
	switch owes, err := s.owesBegin(); {
	case err != nil:
		return nil, err
	case owes:
		return s.execAfter(ctx, s.begin, requests)
	}
	return s.execAfter(ctx, "", requests)
}

func (s *session) CanCopy(ctx context.Context, into driver.Target) (bool, error) {
	if err := s.beginAlone(ctx); err != nil {
		return false, err
	}
	return s.canCopy(ctx, into)
}

func (s *session) Copy(ctx context.Context, into driver.Target, count int, row func(int) ([]any, error)) error {
	if err := s.beginAlone(ctx); err != nil {
		return err
	}
	return s.copy(ctx, into, count, row)
}

func (s *session) Commit(ctx context.Context) error {
	if s.isIdle() { // no statement has run
		return nil
	}
	tag, err := s.conn.Exec(ctx, "COMMIT")
	if err == nil && tag.String() == "ROLLBACK" {
		return pgx.ErrTxCommitRollback
	}
	return err
}

// rollbackTimeout bounds the wait for a server that has gone silent.
const rollbackTimeout = 10 * time.Second

func (s *session) Rollback() {
	if s.begin != "" {
		s.ended = true
	}
	if s.held != nil {
		defer s.held.Release()
	}
	tx, isCallers := s.conn.(pgx.Tx)
	if !isCallers && s.isIdle() {
		return
	}
	ctx, cancel := context.WithTimeout(context.Background(), rollbackTimeout)
	defer cancel()
	if isCallers {
		_ = tx.Rollback(ctx) // its owner learns of this from Commit
	} else if _, err := s.conn.Exec(ctx, "ROLLBACK"); err != nil {
		_ = s.pg.Close(ctx) // that ends the transaction too
	}
}
