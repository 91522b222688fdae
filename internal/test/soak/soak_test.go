package soak

import (
	"flag"
	"testing"
	"time"

	"github.com/go-sql-driver/mysql"

	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

var (
	period = flag.Duration("period", 150*time.Millisecond, "the length of each of the four periods")
	seed   = flag.Uint64("seed", 1, "the seed of the work")
)

func init() { _ = mysql.SetLogger(new(mysql.NopLogger)) } // it would log each connection that is killed

func TestSoak(t *testing.T) {
	for name, o := range map[string]Options{
		"mattn":          {Engine: testdb.SQLite, Driver: "sqlite3", Settings: []string{"_journal=wal"}},
		"pgx":            {Engine: testdb.Postgres, Driver: "pgx"},
		"pq":             {Engine: testdb.Postgres, Driver: "postgres"},
		"pgxpool":        {Engine: testdb.Postgres, Driver: oracle.NativePgx},
		"pgxpool-simple": {Engine: testdb.Postgres, Driver: oracle.NativePgx, Settings: []string{oracle.SimpleProtocol}},
		"mysql":          {Engine: testdb.MySQL, Driver: "mysql"},
	} {
		o.Period = *period
		o.Seed = *seed
		t.Run(name, func(t *testing.T) { Run(t, o) })
	}
}
