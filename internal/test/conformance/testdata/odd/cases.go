package corpus

import (
	"slices"
	"time"

	"github.com/shopspring/decimal"

	"github.com/linqvet/linqvet/linq"
)

// These cases run beside the random queries. Most are reduced from a seed that failed.

func itemID(r Item) int { return r.ID }

// case () = 2
//
//linq:query
func utcOfAStoredTime(db DB) int {
	return db.Items.Where(func(r Item) bool { return r.Local.UTC().Equal(r.Stamp) }).Count()
}

// case () = 2
//
//linq:query
func quotedKeyOverAUnion(db DB) int {
	return db.Posts.Concat(db.Posts).Where(func(r Post) bool { return r.Counts["本"] > 2 }).Count()
}

// case () = 4
//
//linq:query
func quotedFieldOverAUnion(db DB) int {
	return db.Posts.Concat(db.Posts).Where(func(r Post) bool { return r.Meta.Hot }).Count()
}

//linq:query
func heldValuesThroughAPage(db DB) linq.Query[int] {
	page := linq.OrderBy(db.Items, itemID).Take(5)
	return linq.Select(page.Where(func(r Item) bool {
		return r.Active && r.Ref != key(0xff) && r.Wait > time.Second && r.Seen.After(instant("2000-01-01T00:00:00Z"))
	}), itemID)
}

// case ("") = true
// case ("red") = false
//
//linq:query
func twoValuersFromGo(db DB, tint Tint) bool {
	return linq.Select(db.Items, func(r Item) Pair[int, Tint] { return Pair[int, Tint]{A: r.ID} }).Contains(pair(1, tint))
}

// case ("red", "")
// case ("", "blue")
//
//linq:query
func choiceOfValuers(db DB, a, b Tint) linq.Query[int] {
	return linq.Select(db.Items.Where(func(r Item) bool {
		wanted := a
		if r.ID > 4 {
			wanted = b
		}
		return r.Tint == wanted
	}), itemID)
}

// case ("done", "new", "abüx", instant("2024-01-01T00:00:00Z"))
//
//linq:query
func nestedChoicesAreAssigned(db DB, a, b, code string, at time.Time) int {
	return db.Items.Update(func(r *Item) {
		if !r.Active {
			return
		}
		r.Status = a
		r.Seen = at
		r.Code = "Zoë "
		if r.ID > 4 {
			r.Status = b
			r.Code = code
			r.Seen = at.Add(time.Hour)
		}
	})
}

// case ([]string{"x"}, []string(nil))
//
//linq:query
func slicesFromGoUnderATest(db DB, a, b []string) int {
	return db.Posts.Update(func(r *Post) {
		r.Tags = a
		if r.ItemID > 2 {
			delete(r.Counts, "a")
			r.Tags = b
		}
	})
}

// case (dec("2.5"))
// case (dec("0.00000000000000000000001"))
//
//linq:query
func payloadOfANullDecimal(db DB, limit decimal.Decimal) linq.Query[int] {
	return linq.Select(db.Items.Where(func(r Item) bool { return r.Tax.Decimal.LessThan(limit) }), itemID)
}

// case ("a")
// case (`<"é\>`)
//
//linq:query
func addATagOnce(db DB, tag string) int {
	return db.Posts.Update(func(r *Post) {
		if !slices.Contains(r.Tags, tag) {
			r.Tags = append(r.Tags, tag, r.Title)
		}
	})
}

// case ("a.b")
// case ("本")
//
//linq:query
func countUp(db DB, name string) int {
	return db.Posts.Update(func(r *Post) {
		r.Counts[name]++
		r.Meta.Rank += len(r.Counts)
		r.Meta.Owner.Name = r.Title
	})
}

// any order
//
//linq:query
func distinctTagsOfEach(db DB) linq.Query[string] {
	return linq.SelectMany(db.Posts, func(r Post) linq.Query[string] { return linq.Of(r.Tags...).Distinct().Skip(1) })
}
