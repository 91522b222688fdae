package linqrt_test

import (
	"errors"
	"testing"

	rt "github.com/linqvet/linqvet/linq/linqrt"
)

func TestWhichFailuresOfCallbacksStand(t *testing.T) {
	failure := errors.New("the query failed")
	onEngines(t, func(t *testing.T, s *server) {
		tx := s.begin()
		defer func() { s.must(tx.Rollback()) }()
		for _, tt := range []struct {
			name          string
			db            *rt.DB
			first, second int // the places of the query that fails, and of the one that would succeed
			wantRun       bool
			want          error
		}{
			{"a second try", s.db(), 1, 1, true, nil},
			{"another query", s.db(), 1, 2, true, failure},
			{"no way to report", s.db(), 0, 0, false, failure},
			{"a transaction", s.db().WithTx(tx), 1, 1, false, failure},
		} {
			t.Run(tt.name, func(t *testing.T) {
				callbacks := tt.db.Callbacks()
				_, err := rt.InTurn(callbacks, tt.first, func() (int, error) { return 0, failure })
				same(t, err, failure)
				ran, _ := rt.InTurn(callbacks, tt.second, func() (bool, error) { return true, nil })
				same(t, ran, tt.wantRun)
				var reported error
				callbacks.Report(&reported)
				same(t, reported, tt.want)
			})
		}
	}, rt.SQLite)
}
