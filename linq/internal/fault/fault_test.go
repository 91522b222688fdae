package fault

import (
	"context"
	"errors"
	"fmt"
	"net"
	"testing"

	"github.com/go-sql-driver/mysql"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/lib/pq"
	"github.com/mattn/go-sqlite3"
)

func TestKindsSurviveWrappers(t *testing.T) {
	for _, c := range []struct {
		of   func(error) Kind
		err  error
		want Kind
	}{
		{OfSQLite, sqlite3.Error{Code: sqlite3.ErrBusy, ExtendedCode: sqlite3.ErrBusySnapshot}, Conflict},
		{OfSQLite, sqlite3.Error{Code: sqlite3.ErrLocked, ExtendedCode: sqlite3.ErrLocked.Extend(1)}, Conflict},
		{OfPostgres, &pgconn.PgError{Code: "40001"}, Conflict},
		{OfPostgres, &pq.Error{Code: "23505", Message: "duplicate"}, Duplicate},
		{OfPostgres, &pgconn.PgError{Code: "0A000", Routine: "RevalidateCachedQuery", Message: "cached plan must not change result type"}, Outdated},
		{OfPostgres, &pq.Error{Code: "0A000", Routine: "DoCopy"}, Final},
		{OfPostgres, &pgconn.PgError{Code: "23514", Message: "conn closed (SQLSTATE 40001)"}, Final},
		{OfPostgres, context.DeadlineExceeded, Unanswered},
		{OfMySQL, &mysql.MySQLError{Number: 1461}, Full},
		{OfMySQL, &mysql.MySQLError{Number: 1062, Message: "Duplicate entry 'Error 1213: invalid connection'"}, Duplicate},
		{OfMySQL, mysql.ErrInvalidConn, Unanswered},
		{OfMySQL, &net.OpError{Op: "dial", Err: errors.New("refused")}, Final},
	} {
		forms := []error{c.err, fmt.Errorf("Error 1: traced: %w", c.err), errors.Join(errors.New("other"), c.err)} //nolint:staticcheck
		if !errors.Is(c.err, context.DeadlineExceeded) {
			forms = append(forms, errors.New("flattened: "+c.err.Error()))
		}
		for _, err := range forms {
			if got := c.of(err); got != c.want {
				t.Errorf("%v is of kind %d, want %d", err, got, c.want)
			}
		}
	}
}

func TestACodeOutweighsTheText(t *testing.T) {
	raised := sqlite3.Error{Code: sqlite3.ErrConstraint, ExtendedCode: sqlite3.ErrConstraintTrigger}
	if got := OfSQLite(fmt.Errorf("database is locked: %w", raised)); got != Final {
		t.Errorf("a trigger's message gave the kind %d", got)
	}
	translated := &pq.Error{Code: "0A000", Routine: "RevalidateCachedQuery", Message: "gecachter Plan darf den Ergebnistyp nicht ändern"}
	if got := OfPostgres(translated); got != Outdated {
		t.Errorf("a message in German gave the kind %d", got)
	}
}
