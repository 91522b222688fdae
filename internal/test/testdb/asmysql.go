package testdb

import (
	"context"
	"database/sql"
	"strings"
)

// AsMySQL is a pool on MariaDB that answers as MySQL would, when linqrt asks which of the two it is.
type AsMySQL struct{ *sql.DB }

// QueryContext takes out what only MariaDB from 10.5 on would run.
func (db AsMySQL) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	return db.DB.QueryContext(ctx, strings.ReplaceAll(query, "/*M!100500", "/*"), args...)
}
