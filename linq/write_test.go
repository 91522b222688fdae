package linq_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/linq"
)

type page struct {
	ID    int `db:",key,auto"`
	Path  string
	Alias *string
	Hits  int    `db:",default"`
	Upper string `db:",generated"`
}

func (p *page) Defaults() {
	p.Upper = strings.ToUpper(p.Path)
	p.Hits = 1
	p.Path = "lost, as it is neither default nor generated"
}

func pagePath(p page) string { return p.Path }

func addHits(stored *page, proposed page) { stored.Hits += proposed.Hits }

func TestDefaultsStandInForTheDatabase(t *testing.T) {
	pages := linq.Of(page{ID: 1, Path: "as given"})
	rows(t, pages, page{ID: 1, Path: "as given"})
	same(t, pages.InsertReturning([]page{{Path: "a", Upper: "x"}, {Path: "b", Hits: 5}}),
		[]page{{ID: 2, Path: "a", Hits: 1, Upper: "A"}, {ID: 3, Path: "b", Hits: 5, Upper: "B"}})

	last := pages.Where(func(p page) bool { return p.ID == 3 })
	same(t, pages.Upsert(page{ID: 3, Path: "c"}), page{ID: 3, Path: "c", Hits: 5, Upper: "C"})
	same(t, last.UpdateReturning(func(p *page) { *p = page{Path: "d", Upper: "x"} }), []page{{ID: 3, Path: "d", Upper: "D"}})
	same(t, last.DeleteReturning(), []page{{ID: 3, Path: "d", Upper: "D"}})
}

func TestWithoutDefaultsAColumnStaysAsItIs(t *testing.T) {
	type row struct {
		N     int `db:",default"`
		Twice int `db:",generated"`
	}
	table := linq.Of(row{N: 1, Twice: 2})
	same(t, table.Insert(row{Twice: 9}), row{})
	table.Update(func(r *row) { r.Twice = 9 })
	rows(t, table, row{N: 1, Twice: 2}, row{})
}

func TestRowsWithOneKeyActInTurn(t *testing.T) {
	pages := linq.Of[page]()
	same(t, linq.InsertNew(pages, []page{{Path: "a"}, {Path: "a", Hits: 7}}, pagePath), []page{{ID: 1, Path: "a", Hits: 1, Upper: "A"}})
	merged := linq.Merge(pages, []page{{Path: "b", Hits: 2}, {Path: "a"}, {Path: "b", Hits: 3}}, pagePath, addHits)
	same(t, merged[0].Path+merged[1].Path+merged[2].Path, "bab")
	same(t, []int{merged[0].Hits, merged[1].Hits, merged[2].Hits, merged[2].ID}, []int{2, 2, 5, 2})
}

func TestAKeyWithANullIsAlwaysFree(t *testing.T) {
	given := []page{{}, {}, {Alias: new("x")}, {Alias: new("x")}}
	same(t, len(linq.InsertNew(linq.Of[page](), given, func(p page) *string { return p.Alias })), 3)
}

func TestAFailedMergeChangesNothing(t *testing.T) {
	before := []page{{ID: 1, Path: "a"}, {ID: 2, Path: "b"}}
	pages := linq.Of(before...)
	given := []page{{Path: "c"}, {Path: "a"}}
	panics(t, "stop", func() { linq.Merge(pages, given, pagePath, func(*page, page) { panic("stop") }) })
	func() {
		defer func() {
			err, _ := recover().(error)
			same(t, errors.Is(err, linq.ErrDuplicate), true)
		}()
		linq.Merge(pages, given, pagePath, func(stored *page, _ page) { stored.Path = "b" })
	}()
	rows(t, pages, before...)
}

func TestInsertFromSeesTheTableAsItWas(t *testing.T) {
	pages := linq.Of(page{ID: 1, Path: "a"})
	same(t, pages.InsertFrom(pages.ForUpdate().Concat(pages.SkipLocked())), 2)
	rows(t, linq.Select(pages, func(p page) int { return p.ID }), 1, 2, 3)
}
