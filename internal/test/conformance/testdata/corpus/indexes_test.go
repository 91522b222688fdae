package corpus

import (
	"fmt"
	"testing"
	"time"
)

func TestIndexes(t *testing.T) {
	rows := Rows{Accounts: []Account{{ID: 7}, {ID: 990}}, Keywords: awkward.Keywords}
	for i := range 5000 {
		at := instant("2020-01-01T00:00:00Z").Add(time.Duration(i) * 6 * time.Hour)
		e := Event{ID: int64(i), UserID: int64(i % 1000), Name: fmt.Sprint("event ", i), At: at.In(time.FixedZone("", (i%27-12)*3600))}
		if i%3 != 0 {
			e.Code = new(i % 900)
		}
		rows.Events = append(rows.Events, e)
	}
	db := open(t, rows)
	for _, c := range cases {
		if c.Index != "" {
			t.Run(c.Name, func(t *testing.T) {
				db.Check(t, c)
				db.CheckIndex(t, c)
			})
		}
	}
}
