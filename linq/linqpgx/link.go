package linqpgx

import (
	"context"
	"database/sql"
	sqldriver "database/sql/driver"
	"errors"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/linqvet/linqvet/linq/internal/driver"
	"github.com/linqvet/linqvet/linq/internal/fault"
)

// A link sends statements on one connection.
type link struct {
	conn Conn // what the caller gave, so that an ended pgx.Tx can refuse
	*knowledge
}

// knowledge is what this package keeps with a connection.
type knowledge struct {
	pg    *pgconn.PgConn
	mode  pgx.QueryExecMode
	types *pgtype.Map

	batchable map[string]bool // the queries whose rows can be read from a batch
	tables    map[driver.Target]*table
}

const knowledgeKey = "github.com/linqvet/linqvet/linq/linqpgx"

// maxKnown bounds each map of a knowledge.
const maxKnown = 512

func linkTo(conn Conn, bare bareConn) link {
	data := bare.PgConn().CustomData()
	known, _ := data[knowledgeKey].(*knowledge)
	if known == nil {
		known = &knowledge{
			pg: bare.PgConn(), mode: bare.Config().DefaultQueryExecMode, types: bare.TypeMap(),
			batchable: map[string]bool{}, tables: map[driver.Target]*table{},
		}
		data[knowledgeKey] = known
	}
	return link{conn: conn, knowledge: known}
}

func remember[K comparable, V any](known map[K]V, key K, value V) {
	if len(known) >= maxKnown {
		clear(known)
	}
	known[key] = value
}

// isIdle reports whether the connection is outside a transaction.
func (k *knowledge) isIdle() bool { return k.pg.TxStatus() == 'I' }

// checkOpen fails if the caller's transaction has ended. It must precede any use of pg, and sends nothing.
func (l link) checkOpen(ctx context.Context) error {
	return l.conn.SendBatch(ctx, new(pgx.Batch)).Close()
}

// arguments returns those of r for pgx, after some of its options.
func (l link) arguments(ctx context.Context, r driver.Request, options ...any) ([]any, error) {
	args, err := l.typed(ctx, r)
	if r.Unprepared && l.mode == pgx.QueryExecModeCacheStatement {
		options = append(options, pgx.QueryExecModeDescribeExec)
	}
	if len(options) == 0 {
		return args, err
	}
	return append(append(make([]any, 0, len(options)+len(args)), options...), args...), err
}

func (l link) query(ctx context.Context, r driver.Request) (result *rows, err error) {
	args, err := l.arguments(ctx, r, resultFormats)
	if err != nil {
		return nil, err
	}
	err = l.renewing(func() error {
		source, _ := l.conn.Query(ctx, r.SQL, args...) // the rows have any error, and close it
		result, err = l.startReading(source, nil)
		return err
	})
	return result, err
}

func (l link) exec(ctx context.Context, r driver.Request) (sql.Result, error) {
	args, err := l.arguments(ctx, r)
	if err != nil {
		return nil, err
	}
	var tag pgconn.CommandTag
	err = l.renewing(func() error {
		tag, err = l.conn.Exec(ctx, r.SQL, args...)
		return err
	})
	return sqldriver.RowsAffected(tag.RowsAffected()), err
}

// renewing calls send, and again if its statement was stale: pgx has then dropped that.
func (l link) renewing(send func() error) error {
	err := send()
	if err != nil && l.isStale(err) && l.isIdle() {
		err = send()
	}
	return l.classified(err)
}

// classified tells linqrt what only pgx knows of an error, which may be nil.
func (l link) classified(err error) error {
	switch {
	case err == nil:
		return nil
	case l.isStale(err):
		return driver.StaleError{Err: err}
	case pgconn.SafeToRetry(err):
		return driver.UnsentError{Err: err}
	}
	return err
}

// isStale reports whether a statement that pgx had kept no longer fits the schema.
func (l link) isStale(err error) bool {
	server, ok := errors.AsType[*pgconn.PgError](err)
	_, isFromPrepare := errors.AsType[*pgconn.PrepareError](err)
	_, isFromBatchPrepare := errors.AsType[pgx.ErrPreprocessingBatch](err)
	isFromFunction := ok && server.Where != ""
	if !ok || l.guessesTypes() || isFromPrepare || isFromBatchPrepare || isFromFunction {
		return false
	}
	kind := fault.OfPostgres(server)
	return kind == fault.Outdated || kind == fault.Mistyped
}
