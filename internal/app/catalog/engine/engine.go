package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// The dialects, as //linq:dialect names them.
const (
	SQLite   = "sqlite"
	Postgres = "postgres"
	MySQL    = "mysql"
)

// ErrNoCgo is the answer to every request for SQLite in a build without cgo.
var ErrNoCgo = errors.New("the SQLite schema check needs cgo; rebuild this tool with CGO_ENABLED=1 and a C compiler")

// A Database is a schema in an engine. An error other than a [Refusal] means
// that it can answer no more.
type Database interface {
	// Describe returns the tables that need no qualifier, and those in the namespaces
	// of names. Of the engine's own tables it has those that are among names.
	// The tables may be shared, and must not be changed.
	Describe(ctx context.Context, names []dbschema.Name) (*dbschema.Database, error)
	// Prepare compiles a statement.
	Prepare(ctx context.Context, s Statement) error
	// Results returns the columns of a SELECT that gives no rows.
	Results(ctx context.Context, s Statement) ([]Result, error)
	// Explain returns the plan of a statement, as the engine words it.
	Explain(ctx context.Context, s Statement) (string, error)
	Close() error
}

// A Server is a Database that is reached over a connection.
type Server interface {
	Database
	// Functions lists the functions that users have defined. They too decide whether
	// a statement prepares. The list serves only to notice a change.
	Functions(ctx context.Context) ([]string, error)
	// Namespaces lists the schemas that are not the engine's own.
	Namespaces(ctx context.Context) ([]Namespace, error)
	// HasZero reports whether a row has 0 in a column. It is false if this user may not read the table.
	HasZero(ctx context.Context, t *dbschema.Table, c *dbschema.Column) (bool, error)
}

// A Namespace is a schema of PostgreSQL, or a database of MySQL.
type Namespace struct {
	Name         string
	IsInDatabase bool // it is a part of the database that the DSN names
	IsReached    bool // it is, and the DSN has no search path that leaves it out
}

// zeroQuery returns SQL that gives a row if c has a 0. mark quotes names.
func zeroQuery(t *dbschema.Table, c *dbschema.Column, mark string) string {
	table := sqltoken.Quote(t.Home, mark) + "." + sqltoken.Quote(t.Name, mark)
	return "SELECT 1 FROM " + table + " AS t WHERE t." + sqltoken.Quote(c.Name, mark) + " = 0 LIMIT 1"
}

// An Advisor is a Database that can try indexes out.
type Advisor interface {
	// Needed returns those candidates that spare s a scan of a whole table.
	Needed(ctx context.Context, s Statement, candidates []Index) ([]Index, error)
}

// A Statement is SQL with a sample for each placeholder.
type Statement struct {
	SQL    string
	Args   []any
	Writes bool
}

// A Refusal is an engine's reason for not taking a statement.
type Refusal struct{ Reason string }

func (r *Refusal) Error() string { return r.Reason }

func timeLimitError(limit time.Duration) error {
	return fmt.Errorf("it ran past the time limit of %v", limit)
}

// mainDatabase is the namespace of SQLite's tables that are in no attached database.
const mainDatabase = "main"

// AttachAdvice returns what to add to the message that a table is missing, if its
// namespace would be an attached database of SQLite of which db knows nothing.
func AttachAdvice(db *dbschema.Database, namespace string) string {
	isMain := namespace == "" || strings.EqualFold(namespace, mainDatabase)
	if db.Dialect != SQLite || isMain || db.TableNames(namespace) != nil {
		return ""
	}
	return fmt.Sprintf("; add ?attach=%s:PATH to the DSN, or qualify the table with %[1]s in the DDL", namespace)
}

// namespacesOf returns the distinct namespaces of names, after "" for the default one.
func namespacesOf(names []dbschema.Name) []string {
	namespaces := []string{""}
	for _, name := range names {
		if !slices.Contains(namespaces, name.Namespace) {
			namespaces = append(namespaces, name.Namespace)
		}
	}
	return namespaces
}

// putInOrder sorts the indexes and foreign keys of t, so that the order in which they were made does not show.
func putInOrder(t *dbschema.Table) {
	rank := func(x *dbschema.Index) int {
		if x.Primary {
			return 0
		}
		return 1
	}
	slices.SortFunc(t.Indexes, func(a, b *dbschema.Index) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a.Name, b.Name)) })
	slices.SortFunc(t.ForeignKeys, func(a, b *dbschema.ForeignKey) int {
		return cmp.Or(
			slices.Compare(a.Columns, b.Columns),
			cmp.Compare(a.Target.String(), b.Target.String()),
			slices.Compare(a.TargetColumns, b.TargetColumns),
		)
	})
}
