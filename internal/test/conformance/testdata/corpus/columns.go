package corpus

import (
	"database/sql"
	"slices"
	"time"

	"github.com/linqvet/linqvet/linq"
)

//linq:query
func allCustomers(db DB) linq.Query[Customer] {
	return db.Customers
}

//linq:query
func allOrders(db DB) linq.Query[Order] {
	return db.Orders
}

//linq:query
func allSamples(db DB) linq.Query[Sample] {
	return db.Samples
}

//linq:query
func allGadgets(db DB) linq.Query[Gadget] {
	return db.Gadgets
}

//linq:query
func allBlanks(db DB) linq.Query[Blank] {
	return db.Blanks
}

//linq:query
func embeddedFields(db DB) linq.Query[Pair[string, Audit]] {
	return linq.Select(db.Gadgets.Where(func(g Gadget) bool { return g.Author != "" && g.Audit.Created.Year() > 1990 }), func(g Gadget) Pair[string, Audit] { return pair(g.Author, g.Audit) })
}

//linq:query
func narrowIntegersWiden(db DB) linq.Query[int64] {
	return linq.Select(db.Gadgets, func(g Gadget) int64 { return int64(g.I8)*int64(g.I16) + int64(g.I32)*2 - int64(g.U32) }).Distinct()
}

//linq:query
func unsignedArithmetic(db DB) linq.Query[Triple[uint8, uint32, uint64]] {
	return linq.Select(db.Gadgets, func(g Gadget) Triple[uint8, uint32, uint64] { return triple(g.U8/2, g.U32%10, g.U64>>3) }).Distinct()
}

//linq:query
func unsignedGoesNegativeAfterConversion(db DB) linq.Query[int64] {
	return linq.Select(db.Gadgets, func(g Gadget) int64 { return int64(g.U32) - int64(g.U64/2) - 100 }).Distinct()
}

//linq:query
func complementOfUnsigned(db DB) linq.Query[Triple[uint8, uint16, uint32]] {
	return linq.Select(db.Gadgets, func(g Gadget) Triple[uint8, uint16, uint32] { return triple(^g.U8, ^g.U16, ^g.U32) }).Distinct()
}

// case (0.1) = 1
//
//linq:query
func float32Parameter(db DB, f float32) int {
	return db.Gadgets.Where(func(g Gadget) bool { return g.F32 == f }).Count()
}

// case () = 1
//
//linq:query
func float32Constant(db DB) int {
	return db.Gadgets.Where(func(g Gadget) bool { return g.F32 == 0.1 }).Count()
}

//linq:query
func float32Widens(db DB) linq.Query[float64] {
	return linq.Select(db.Gadgets, func(g Gadget) float64 { return float64(g.F32) }).Distinct()
}

// case () = 1
//
//linq:query
func floatNeedsAllDigits(db DB) int {
	return db.Gadgets.Where(func(g Gadget) bool { return g.Ratio == 0.30000000000000004 && g.Ratio != 0.3 }).Count()
}

func (c Cents) Euros() float64 { return float64(c) / 100 }

//linq:query
func namedIntegerType(db DB) linq.Query[Pair[Cents, float64]] {
	return linq.Select(db.Gadgets.Where(func(g Gadget) bool { return g.Price.Euros() < 10 }), func(g Gadget) Pair[Cents, float64] { return pair(g.Price*2, g.Price.Euros()) }).Distinct()
}

//linq:query
func durationColumn(db DB) linq.Query[Pair[time.Duration, int]] {
	return linq.Select(db.Gadgets.Where(func(g Gadget) bool { return g.Warmup != 0 }), func(g Gadget) Pair[time.Duration, int] {
		return pair(g.Warmup/time.Second, g.Created.Add(g.Warmup).Minute())
	}).Distinct()
}

// case (UUID{0xde, 0xad, 0xbe, 0xef})
// case (UUID{})
//
//linq:query
func valuerEqualsParameter(db DB, id UUID) linq.Query[Gadget] {
	return db.Gadgets.Where(func(g Gadget) bool { return g.Serial == id })
}

//linq:query
func valuerEqualsLiteral(db DB) int {
	return db.Gadgets.Where(func(g Gadget) bool { return g.Serial != UUID{0, 0, 0, 1} }).Count()
}

//linq:query
func valuerJoins(db DB) linq.Query[Pair[UUID, string]] {
	return linq.Join(db.Gadgets, db.Gadgets, func(g Gadget, g2 Gadget) bool { return g.Parent != nil && *g.Parent == g2.Serial }, func(g Gadget, g2 Gadget) Pair[UUID, string] { return pair(g.Serial, g2.Author) })
}

//linq:query
func valuerGroups(db DB) linq.Query[tally[*UUID]] {
	return countBy(db.Gadgets, func(g Gadget) *UUID { return g.Parent })
}

// case ([]UUID{{0, 0, 0, 2}, {9}}) = 1
// case (nil) = 0
//
//linq:query
func valuerInSlice(db DB, ids []UUID) int {
	return db.Gadgets.Where(func(g Gadget) bool { return slices.Contains(ids, g.Serial) }).Count()
}

//linq:query
func nullValid(db DB) linq.Query[Triple[bool, bool, bool]] {
	return linq.Select(db.Gadgets, func(g Gadget) Triple[bool, bool, bool] { return triple(g.Label.Valid, !g.Sold.Valid, g.Grade.Valid) }).Distinct()
}

// case () = 2
//
//linq:query
func nullPayloadIsZeroWhenInvalid(db DB) int {
	return db.Gadgets.Where(func(g Gadget) bool {
		return g.Label.String == "" && g.Stock.Int64 == 0 && !g.Tested.Bool && g.Weight.Float64 < 1
	}).Count()
}

//linq:query
func nullPayloads(db DB) linq.Query[Triple[string, int16, time.Time]] {
	return linq.Select(db.Gadgets, func(g Gadget) Triple[string, int16, time.Time] {
		return triple(g.Label.String, g.Grade.V+1, g.Sold.Time)
	}).Distinct()
}

//linq:query
func nullGuarded(db DB) linq.Query[Gadget] {
	return db.Gadgets.Where(func(g Gadget) bool { return !(g.Grade.Valid && g.Grade.V > 0) })
}

// case (sql.NullString{}) = 1
// case (sql.NullString{Valid: true}) = 1
// case (sql.NullString{String: "old", Valid: true}) = 0
//
//linq:query
func nullEqualsParameter(db DB, label sql.NullString) int {
	return db.Gadgets.Where(func(g Gadget) bool { return g.Label == label }).Count()
}

//linq:query
func nullDiffersFromLiteral(db DB) int {
	return db.Gadgets.Where(func(g Gadget) bool { return g.Stock != sql.NullInt64{Valid: true} }).Count()
}

//linq:query
func nullConstructed(db DB) linq.Query[sql.NullInt64] {
	return linq.Select(db.Samples, func(s Sample) sql.NullInt64 { return sql.NullInt64{Int64: int64(s.A), Valid: s.A != 0} }).Distinct()
}

//linq:query
func nullSortsFirst(db DB) linq.Query[sql.Null[int16]] {
	return linq.Select(linq.OrderBy(db.Gadgets, func(g Gadget) sql.Null[int16] { return g.Grade }), func(g Gadget) sql.Null[int16] { return g.Grade })
}

//linq:query
func nullGroups(db DB) linq.Query[tally[sql.NullBool]] {
	return countBy(db.Gadgets, func(g Gadget) sql.NullBool { return g.Tested })
}
