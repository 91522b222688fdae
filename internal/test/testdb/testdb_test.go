package testdb

import (
	"slices"
	"testing"
)

func TestDatabasesAreSeparate(t *testing.T) {
	Each(t, func(t *testing.T, first *DB) {
		second := New(t, first.Engine)
		first.Script(t, "CREATE TABLE t (n int);\nINSERT INTO t VALUES (1);\n")
		second.Script(t, "CREATE TABLE t (n int);\n")
		for db, want := range map[*DB]int{first: 1, second: 0} {
			var got int
			if err := open(t, db.Driver, db.DSN).QueryRow("SELECT count(*) FROM t").Scan(&got); err != nil || got != want {
				t.Errorf("got %d rows, %v; want %d", got, err, want)
			}
		}
	})
}

func TestSettingsReachTheSession(t *testing.T) {
	for _, test := range []struct {
		engine               Engine
		setting, query, want string
	}{
		{SQLite, "_foreign_keys=on", "PRAGMA foreign_keys", "1"},
		{Postgres, "timezone=Asia/Kathmandu", "SHOW timezone", "Asia/Kathmandu"},
		{MySQL, "time_zone='+05:45'", "SELECT @@time_zone", "+05:45"},
	} {
		t.Run(string(test.engine), func(t *testing.T) {
			var got string
			if err := New(t, test.engine, test.setting).QueryRow(test.query).Scan(&got); err != nil || got != test.want {
				t.Errorf("%s gave %q, %v; want %q", test.query, got, err, test.want)
			}
		})
	}
}

func TestSplitScript(t *testing.T) {
	for script, want := range map[string][]string{
		"a;\nb;\n":             {"a", "b"},
		"a;\nb":                {"a", "b"},
		"BEGIN a; b; END;\n\t": {"BEGIN a; b; END"},
		"a ';\n' -- ;\nb;\n":   {"a ';\n' -- ;\nb"},
	} {
		if got := splitScript(script); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", script, got, want)
		}
	}
}
