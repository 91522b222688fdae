package oracle

import (
	"context"
	"database/sql"
	"fmt"
	"regexp"
	"strings"

	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/linq/linqrt"
)

// A Querier is a *sql.DB or a *sql.Tx.
type Querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
}

// UsesIndex returns an error, with the plan, unless the engine looks up the statement's rows through index.
func UsesIndex(ctx context.Context, db Querier, engine testdb.Engine, s linqrt.Event, index string) error {
	plan, err := explain(ctx, db, engines[engine].explain+s.SQL, s.Args)
	if err != nil {
		return err
	}
	if !regexp.MustCompile(fmt.Sprintf(engines[engine].indexUse, index)).MatchString(plan) {
		return fmt.Errorf("the plan does not use %s:\n%s", index, plan)
	}
	return nil
}

// explain returns a line for each row of the plan, with a tab after each cell.
func explain(ctx context.Context, db Querier, statement string, args []any) (string, error) {
	rows, err := db.QueryContext(ctx, statement, args...)
	if err != nil {
		return "", err
	}
	defer func() { _ = rows.Close() }()
	columns, err := rows.Columns()
	if err != nil {
		return "", err
	}
	cells := make([]any, len(columns))
	for i := range cells {
		cells[i] = new(sql.NullString)
	}
	var plan strings.Builder
	for rows.Next() {
		if err := rows.Scan(cells...); err != nil {
			return "", err
		}
		for _, cell := range cells {
			plan.WriteString(cell.(*sql.NullString).String + "\t")
		}
		plan.WriteString("\n")
	}
	return plan.String(), rows.Err()
}
