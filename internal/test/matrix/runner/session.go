package runner

import (
	"context"
	"database/sql"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/linq/linqrt"
)

const patience = 30 * time.Second

// A session runs one batch.
type session struct {
	client  oracle.Client
	planner *sql.DB // explains statements
	engine  testdb.Engine
	batch   Batch
	pkg     Package
	queries reflect.Value
	sent    []linqrt.Event   // by the latest call
	stored  map[int64]string // the table's raw text, once a write has needed it
}

func newSession(client oracle.Client, planner *sql.DB, engine testdb.Engine, batch Batch, pkg Package) *session {
	s := &session{client: client, planner: planner, engine: engine, batch: batch, pkg: pkg}
	record := linqrt.WithHook(func(_ context.Context, e linqrt.Event) func(error) {
		e.Args = slices.Clone(e.Args)
		s.sent = append(s.sent, e)
		return nil
	})
	constructor := pkg.New
	if client.Pgx != nil {
		constructor = pkg.NewPgx
	}
	s.queries = reflect.ValueOf(constructor).Call([]reflect.Value{client.Pool(), reflect.ValueOf(record)})[0]
	return s
}

func (s *session) close() error { return s.queries.Interface().(io.Closer).Close() }

// A mismatch is the error for a wrong result.
type mismatch struct{ got, want string }

func (m mismatch) Error() string { return "got " + m.got + ", want " + m.want }

func compare(got, want string) error {
	if got != want {
		return mismatch{got, want}
	}
	return nil
}

// check returns the cell's first failure, or nil.
func (s *session) check(cell Cell) *Failure {
	calls := s.combinations(cell.Params)
	if len(calls) == 0 {
		return &Failure{ID: cell.ID, Error: "the cell has no arguments to try"}
	}
	for _, args := range calls {
		s.sent = nil
		if err := s.call(cell, args); err != nil {
			return s.describe(cell, args, err)
		}
	}
	return nil
}

func (s *session) combinations(params []string) [][]any {
	calls := [][]any{nil}
	for _, name := range params {
		var longer [][]any
		for _, call := range calls {
			for _, arg := range s.pkg.Args[name] {
				longer = append(longer, append(slices.Clip(call), arg))
			}
		}
		calls = longer
	}
	return calls
}

func (s *session) describe(cell Cell, args []any, err error) *Failure {
	failure := &Failure{ID: cell.ID}
	if wrong, ok := err.(mismatch); ok { //nolint:errorlint // a mismatch is never wrapped
		failure.Got = wrong.got
		failure.Want = wrong.want
	} else {
		failure.Error = err.Error()
	}
	for i, arg := range args {
		failure.Args += cell.Params[i] + "=" + oracle.Render(arg) + " "
	}
	for _, e := range s.sent {
		if strings.EqualFold(e.Query, cell.Func) {
			failure.SQL = append(failure.SQL, strings.Join(strings.Fields(e.SQL), " ")+sentArgs(e.Args))
		}
	}
	return failure
}

func sentArgs(args []any) string {
	text := ""
	for _, arg := range args {
		switch arg.(type) {
		case string, []byte:
			text += fmt.Sprintf(" %T(%q)", arg, arg)
		default:
			text += fmt.Sprintf(" %T(%v)", arg, arg)
		}
	}
	if text == "" {
		return ""
	}
	return "  --" + text
}

func (s *session) call(cell Cell, args []any) (err error) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("panic: %v", p)
		}
	}()
	switch {
	case cell.ErrorHas != nil:
		return s.checkError(ctx, cell, args)
	case cell.Writes:
		return s.checkWrite(ctx, cell, args)
	}
	if err := s.checkResult(ctx, s.queries, s.pkg.Open(), cell, args); err != nil {
		return err
	}
	if cell.Index != "" {
		return s.checkIndex(ctx, cell)
	}
	return nil
}

func onEngine(ctx context.Context, queries reflect.Value, name string, args []any) ([]reflect.Value, error) {
	return oracle.Invoke(queries.MethodByName(name), reflect.ValueOf(ctx), args)
}

// inMemory returns the one result of a query function.
func (s *session) inMemory(tables any, name string, args []any) reflect.Value {
	defer func() {
		if p := recover(); p != nil {
			panic(fmt.Sprint("in memory: ", p))
		}
	}()
	results, _ := oracle.Invoke(reflect.ValueOf(s.pkg.Funcs[name]), reflect.ValueOf(tables), args) // none returns an error
	return results[0]
}

func (s *session) checkResult(ctx context.Context, queries reflect.Value, tables any, cell Cell, args []any) error {
	want := s.render(s.inMemory(tables, cell.Func, args), cell.AnyOrder)
	if cell.Want != "" && want != cell.Want {
		return mismatch{"in memory " + want, cell.Want}
	}
	got, err := onEngine(ctx, queries, cell.Func, args)
	if err != nil {
		return err
	}
	return compare(s.render(got[0], cell.AnyOrder), want)
}

func (s *session) checkError(ctx context.Context, cell Cell, args []any) error {
	got, err := onEngine(ctx, s.queries, cell.Func, args)
	if err == nil {
		return mismatch{s.render(got[0], false), "an error"}
	}
	for _, words := range cell.ErrorHas {
		if !strings.Contains(err.Error(), words) {
			return fmt.Errorf("the error lacks %q:\n%w", words, err)
		}
	}
	return nil
}

func (s *session) checkIndex(ctx context.Context, cell Cell) error {
	tx, err := s.planner.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	// PostgreSQL would rather scan so small a table.
	if s.engine == testdb.Postgres {
		if _, err := tx.ExecContext(ctx, "SET LOCAL enable_seqscan = off"); err != nil {
			return err
		}
	}
	return oracle.UsesIndex(ctx, tx, s.engine, s.sent[0], cell.Index)
}
