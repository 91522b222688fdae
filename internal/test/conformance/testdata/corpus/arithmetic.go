package corpus

import (
	"cmp"
	"math"

	"github.com/linqvet/linqvet/linq"
)

//linq:query
func addSubtractMultiply(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int { return s.A + s.B*3 - (s.A - s.B) })
}

//linq:query
func subtractionNests(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int { return s.A - (s.B - (s.ID - 1)) })
}

//linq:query
func negation(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int { return -s.A - -s.B + +s.ID })
}

//linq:query
func minusNegativeConstant(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int { return s.A - (-5) })
}

//linq:query
func divisionTruncates(db DB) linq.Query[Pair[int, Pair[int, int]]] {
	return each(db, func(s Sample) Pair[int, int] { return pair(s.A/2, s.A/-3) })
}

//linq:query
func remainderHasSignOfDividend(db DB) linq.Query[Pair[int, Pair[int, int]]] {
	return each(db, func(s Sample) Pair[int, int] { return pair(s.A%3, s.A%-4) })
}

//linq:query
func divisionByColumn(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		if s.B == 0 {
			return -1
		}
		return s.A / s.B
	})
}

//linq:query
func remainderByColumn(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return s.B != 0 && s.A%s.B == 1 })
}

//linq:query
func productOfQuotient(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int { return s.ID * (s.A / 2) % (s.ID + 1) })
}

//linq:query
func largeIntegersStayExact(db DB) linq.Query[Pair[int, Triple[int64, int64, int64]]] {
	return each(db, func(s Sample) Triple[int64, int64, int64] { return triple(s.Big/3, s.Big%1000, s.Big/2+1) })
}

//linq:query
func largeIntegersCompareExactly(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return s.Big == 1<<53 || s.Big == -(1<<53+1) || s.Big == math.MinInt64 })
}

//linq:query
func bitAndOrXor(db DB) linq.Query[Pair[int, Triple[int, int, int]]] {
	return each(db, func(s Sample) Triple[int, int, int] { return triple(s.A&s.B, s.A|s.B, s.A^s.B) })
}

//linq:query
func bitClearAndComplement(db DB) linq.Query[Pair[int, Pair[int, int]]] {
	return each(db, func(s Sample) Pair[int, int] { return pair(s.A&^s.B, ^s.A) })
}

//linq:query
func bitPrecedence(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int { return s.A | s.B&6 + 1 ^ s.ID })
}

//linq:query
func bitsOfLargeIntegers(db DB) linq.Query[Pair[int, Triple[int64, int64, int64]]] {
	return each(db, func(s Sample) Triple[int64, int64, int64] { return triple(s.Big&-256, s.Big|1, s.Big^-1) })
}

//linq:query
func shiftByConstant(db DB) linq.Query[Pair[int, Pair[int, int]]] {
	return each(db, func(s Sample) Pair[int, int] { return pair(s.A<<33, s.A>>1) })
}

//linq:query
func shiftByColumn(db DB) linq.Query[Pair[int, Pair[int, int]]] {
	return each(db, func(s Sample) Pair[int, int] { return pair(s.A<<s.ID, s.A>>s.ID) })
}

//linq:query
func shiftRightPastWidth(db DB) linq.Query[Pair[int, Pair[int64, int64]]] {
	return each(db, func(s Sample) Pair[int64, int64] { return pair(s.Big>>63, s.Big>>(s.ID*10)) })
}

//linq:query
func shiftPrecedence(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int { return 1 + s.A<<2 - s.B>>1*3 })
}

// case (3)
// case (70)
//
//linq:query
func shiftByParameter(db DB, by uint) linq.Query[Pair[int, int64]] {
	return each(db, func(s Sample) int64 { return s.Big >> by })
}

//linq:query
func floatArithmetic(db DB) linq.Query[Pair[int, float64]] {
	return each(db, func(s Sample) float64 { return (s.F+s.G)*s.F - s.G/4 })
}

//linq:query
func floatDivisionByColumn(db DB) linq.Query[Pair[int, float64]] {
	return each(db, func(s Sample) float64 {
		if s.G != 0 {
			return s.F / s.G
		}
		return 0
	})
}

//linq:query
func floatConstantsAreNotDecimals(db DB) linq.Query[Pair[int, Pair[float64, bool]]] {
	return each(db, func(s Sample) Pair[float64, bool] {
		return pair(float64(float64(s.A)*0.1)+0.2, float64(s.ID)/3 == 1.0/3)
	})
}

//linq:query
func wholeFloatConstantStaysFloat(db DB) linq.Query[Pair[int, float64]] {
	return each(db, func(s Sample) float64 { return max(s.F, 1) / 3 })
}

//linq:query
func tinyAndHugeFloatConstants(db DB) linq.Query[Pair[int, Pair[float64, float64]]] {
	return each(db, func(s Sample) Pair[float64, float64] { return pair(s.F*1e-200, s.F*1.2345678901234567e200) })
}

//linq:query
func intToFloat(db DB) linq.Query[Pair[int, Pair[float64, float64]]] {
	return each(db, func(s Sample) Pair[float64, float64] { return pair(float64(s.A)/float64(s.ID), float64(s.Big)) })
}

//linq:query
func floatToInt(db DB) linq.Query[Pair[int, Pair[int, int64]]] {
	return each(db, func(s Sample) Pair[int, int64] { return pair(int(s.F), int64(s.F*-1.5)) })
}

//linq:query
func floatToFloat32OnServers(db ServerDB) linq.Query[Pair[float32, float64]] {
	return linq.Select(db.Samples, func(s Sample) Pair[float32, float64] { return pair(float32(s.F/3), float64(float32(s.F/3))) }).Distinct()
}

//linq:query
func integerConversions(db DB) linq.Query[Pair[int, Triple[int8, uint16, int64]]] {
	return each(db, func(s Sample) Triple[int8, uint16, int64] { return triple(int8(s.A), uint16(s.ID), int64(int32(s.B))) })
}

//linq:query
func minAndMaxOfIntegers(db DB) linq.Query[Pair[int, Pair[int, int]]] {
	return each(db, func(s Sample) Pair[int, int] { return pair(min(s.A, s.B, 3), max(s.A, s.B)) })
}

//linq:query
func minAndMaxOfFloats(db DB) linq.Query[Pair[int, Pair[float64, float64]]] {
	return each(db, func(s Sample) Pair[float64, float64] { return pair(min(s.F, s.G), max(s.F, s.G, 1.25)) })
}

//linq:query
func compareIntegersAndFloats(db DB) linq.Query[Pair[int, Pair[int, int]]] {
	return each(db, func(s Sample) Pair[int, int] { return pair(cmp.Compare(s.A, s.B), cmp.Compare(s.F, s.G)) })
}

//linq:query
func firstNonZero(db DB) linq.Query[Pair[int, Triple[int, float64, string]]] {
	return each(db, func(s Sample) Triple[int, float64, string] {
		return triple(cmp.Or(s.A, s.B, 42), cmp.Or(s.F, 0.5), cmp.Or(s.S, s.T))
	})
}

//linq:query
func absolute(db DB) linq.Query[Pair[int, float64]] {
	return each(db, func(s Sample) float64 { return math.Abs(s.F) })
}

//linq:query
func floorAndCeil(db DB) linq.Query[Pair[int, Pair[float64, float64]]] {
	return each(db, func(s Sample) Pair[float64, float64] { return pair(math.Floor(s.F), math.Ceil(s.F)) })
}

//linq:query
func roundAndTrunc(db DB) linq.Query[Pair[int, Pair[float64, float64]]] {
	return each(db, func(s Sample) Pair[float64, float64] { return pair(math.Round(s.F), math.Trunc(s.F)) })
}

//linq:query
func roundJustBelowHalf(db DB) linq.Query[Pair[int, float64]] {
	return each(db, func(s Sample) float64 { return math.Round(0.49999999999999994 * float64(s.ID%3-1)) })
}

//linq:query
func roundingHugeFloats(db DB) linq.Query[Pair[int, Triple[float64, float64, float64]]] {
	return each(db, func(s Sample) Triple[float64, float64, float64] {
		return triple(math.Floor(s.F*1e30), math.Round(s.F*1e30), math.Trunc(float64(s.Big)))
	})
}

//linq:query
func roundedFloatStillDivides(db DB) linq.Query[Pair[int, float64]] {
	return each(db, func(s Sample) float64 { return math.Floor(s.F) / math.Ceil(float64(s.ID)) })
}

//linq:query
func squareRootOnServers(db ServerDB) linq.Query[float64] {
	return linq.Select(db.Samples.Where(func(s Sample) bool { return s.F >= 0 && math.Sqrt(s.F) > 1 }), func(s Sample) float64 { return math.Sqrt(s.F) }).Distinct()
}

//linq:query
func powerOnServers(db ServerDB) linq.Query[Pair[float64, float64]] {
	return linq.Select(db.Samples, func(s Sample) Pair[float64, float64] { return pair(math.Pow(s.F, 2), math.Pow(2, float64(s.B))) }).Distinct()
}

//linq:query
func guardedPowerOnServers(db ServerDB) int {
	return db.Samples.Where(func(s Sample) bool { return s.F > 0 && math.Pow(s.F, -0.5) < 0.7 }).Count()
}

//linq:query
func squareRootInLastProjection(db DB) linq.Query[Pair[float64, float64]] {
	return linq.Select(db.Samples, func(s Sample) Pair[float64, float64] { return pair(math.Sqrt(math.Abs(s.F)), math.Pow(s.G, 3)) })
}

// case (7, 0.5)
// case (-1<<40, -0.125)
//
//linq:query
func numericParameters(db DB, i int, f float64) linq.Query[Pair[int, Pair[int, float64]]] {
	return each(db, func(s Sample) Pair[int, float64] { return pair(s.A*i+i/2, s.F*f+f) })
}

// case (0)
// case (2)
//
//linq:query
func guardedDivisionByParameter(db DB, by int) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return by != 0 && s.A/by > 100/by-49 })
}
