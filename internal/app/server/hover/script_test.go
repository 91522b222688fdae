package hover

import "testing"

func TestTerminated(t *testing.T) {
	for sql, want := range map[string]string{
		"SELECT 1":                  "SELECT 1;",
		"SELECT 1 -- if a":          "SELECT 1 -- if a\n;",
		"SELECT 1 -- if a\nLIMIT 2": "SELECT 1 -- if a\nLIMIT 2;",
		"SELECT 1 /* if a */":       "SELECT 1 /* if a */;",
		"SELECT '--'":               "SELECT '--';",
	} {
		if got := terminated(sql); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
