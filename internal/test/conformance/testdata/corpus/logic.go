package corpus

import (
	"cmp"

	"github.com/linqvet/linqvet/linq"
)

//linq:query
func comparisons(db DB) linq.Query[Pair[int, Triple[bool, bool, bool]]] {
	return each(db, func(s Sample) Triple[bool, bool, bool] { return triple(s.A < s.B, s.A <= s.B, s.A != s.B) })
}

//linq:query
func andOrNot(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return !(s.A > 0 && s.Flag) || (s.B < 0 || s.Flag) && s.ID > 4 })
}

//linq:query
func booleansCompare(db DB) linq.Query[Pair[int, Pair[bool, bool]]] {
	return each(db, func(s Sample) Pair[bool, bool] { return pair(s.Flag == (s.A > 0), (s.A > 0) != (s.B > 0)) })
}

//linq:query
func doubleNegation(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return !!s.Flag == !(s.A >= 5) })
}

//linq:query
func nilTests(db DB) linq.Query[Pair[int, Pair[bool, bool]]] {
	return each(db, func(s Sample) Pair[bool, bool] { return pair(s.N == nil, nil != s.M) })
}

//linq:query
func nilTestsCompare(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return (s.N == nil) == (s.M == nil) })
}

//linq:query
func guardedDereference(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return s.N != nil && *s.N > 3 })
}

//linq:query
func nilOrDereference(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return s.N == nil || *s.N > 3 })
}

//linq:query
func twoGuardedDereferences(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return !(s.N != nil && s.M != nil && *s.N == *s.M) })
}

//linq:query
func guardedConditionCompares(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return (s.N != nil && *s.N > 3) == (s.M != nil && *s.M > 3) })
}

//linq:query
func nullableEquality(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return s.N == nil && s.M == nil || s.N != nil && s.M != nil && *s.N == *s.M })
}

//linq:query
func defaultForNil(db DB) linq.Query[Pair[int, Pair[int, string]]] {
	return each(db, func(s Sample) Pair[int, string] {
		return pair(orElse(s.N, -1)+orElse(s.M, s.A), orElse(s.Note, "none"))
	})
}

//linq:query
func addressOfColumn(db DB) linq.Query[Pair[int, *int]] {
	return each(db, func(s Sample) *int { return &s.A })
}

//linq:query
func newOfExpression(db DB) linq.Query[Pair[int, *int]] {
	return each(db, func(s Sample) *int { return new(s.A + 1) })
}

//linq:query
func dereferenceOfAddress(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int { return *(&s.A) + *new(s.B) })
}

//linq:query
func nilOrValue(db DB) linq.Query[Pair[int, *string]] {
	return each(db, func(s Sample) *string {
		if s.Flag {
			return nil
		}
		return &s.S
	})
}

//linq:query
func firstNonNilPointer(db DB) linq.Query[Pair[int, *int]] {
	return each(db, func(s Sample) *int { return cmp.Or(s.N, s.M) })
}

//linq:query
func localVariables(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		sum := s.A + s.B
		twice := sum * 2
		return twice - sum/2
	})
}

//linq:query
func reassignedLocal(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		x := s.A
		x += s.B
		x++
		if x > 5 {
			x *= 2
		}
		return x
	})
}

//linq:query
func swappedLocals(db DB) linq.Query[Pair[int, Pair[int, int]]] {
	return each(db, func(s Sample) Pair[int, int] {
		lo, hi := s.A, s.B
		if lo > hi {
			lo, hi = hi, lo
		}
		return pair(lo, hi)
	})
}

//linq:query
func zeroValueLocal(db DB) linq.Query[Pair[int, string]] {
	return each(db, func(s Sample) string {
		var text string
		if s.Note != nil {
			text = *s.Note
		}
		return text + "!"
	})
}

//linq:query
func shadowedLocal(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		x := 1
		if x := s.A; x > 5 {
			return x
		}
		return x
	})
}

//linq:query
func elseIfChain(db DB) linq.Query[Pair[int, string]] {
	return each(db, func(s Sample) string {
		if s.A < 0 {
			return "negative"
		} else if s.A == 0 {
			return "zero"
		}
		return "positive"
	})
}

//linq:query
func nestedIfs(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		if s.Flag {
			if s.N != nil {
				return *s.N
			}
		} else if s.M != nil {
			return -*s.M
		}
		return 99
	})
}

//linq:query
func switchOnValue(db DB) linq.Query[Pair[int, string]] {
	return each(db, func(s Sample) string {
		switch s.A {
		case 5, 7:
			return "small"
		case 100:
			return "large"
		default:
			return s.S
		}
	})
}

//linq:query
func switchOnConditions(db DB) linq.Query[Pair[int, float64]] {
	return each(db, func(s Sample) float64 {
		switch {
		case s.N == nil:
			return 0
		case *s.N > 4:
			return s.F
		}
		return 0.5
	})
}

//linq:query
func switchWithInitAndBreak(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		result := 0
		switch rest := s.ID % 3; rest {
		default:
			result = -1
		case 0:
			if s.Flag {
				break
			}
			result = 10
		case 1:
			result = rest + s.A
		}
		return result
	})
}

//linq:query
func switchFallsThrough(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		score := 0
		switch {
		case s.A > 6:
			score += 10
			fallthrough
		case s.A > 0:
			score++
		}
		return score
	})
}

//linq:query
func earlyReturnsInFilter(db DB) linq.Query[int] {
	return sampleIDs(db.Samples.Where(func(s Sample) bool {
		if s.N == nil {
			return s.Flag
		}
		if *s.N < 0 {
			return true
		}
		return *s.N > s.A
	}))
}

//linq:query
func namedResult(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) (n int) {
		if s.Flag {
			n = s.A
		}
		return
	})
}

//linq:query
func structsCompare(db DB) linq.Query[Pair[int, Pair[bool, bool]]] {
	return each(db, func(s Sample) Pair[bool, bool] {
		return pair(pair(s.A, s.B) == pair(5, 2), pair(s.A, s.S) != pair(s.B, "AB "))
	})
}

//linq:query
func nestedStructsCompare(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return pair(pair(s.A, s.Flag), s.F) == pair(pair(s.B, false), s.G) })
}

//linq:query
func structFieldAssigned(db DB) linq.Query[Pair[int, Pair[int, string]]] {
	return each(db, func(s Sample) Pair[int, string] {
		var r Pair[int, string]
		r.A = s.A
		if s.Flag {
			r.B = s.S
		}
		return r
	})
}

//linq:query
func conditionalStruct(db DB) linq.Query[Pair[int, Pair[int, string]]] {
	return each(db, func(s Sample) Pair[int, string] {
		if s.Flag {
			return pair(s.A, s.S)
		}
		return Pair[int, string]{B: "off"}
	})
}

//linq:query
func conditionalStructPointer(db DB) linq.Query[Pair[int, *Pair[int, *int]]] {
	return each(db, func(s Sample) *Pair[int, *int] {
		if s.A > 0 {
			return &Pair[int, *int]{s.A, s.N}
		}
		return nil
	})
}

//linq:query
func calledLiteral(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int { return func(x int) int { return x * x }(s.A + 1) })
}

//linq:query
func constantTrueFilter(db DB) int {
	return db.Samples.Where(func(s Sample) bool { return true }).Count()
}

//linq:query
func constantFalseFilter(db DB) linq.Query[Sample] {
	return db.Samples.Where(func(s Sample) bool { return 1 > 2 })
}

// case (true)
// case (false)
//
//linq:query
func booleanParameter(db DB, on bool) linq.Query[Pair[int, Triple[bool, bool, bool]]] {
	return each(db, func(s Sample) Triple[bool, bool, bool] { return triple(on && s.Flag, on || s.Flag, on == s.Flag) })
}

// case (nil)
// case (new(7))
//
//linq:query
func nullableParameter(db DB, p *int) linq.Query[Pair[int, Pair[*int, bool]]] {
	return each(db, func(s Sample) Pair[*int, bool] { return pair(p, p != nil && s.N != nil && *s.N == *p) })
}

// case (nil)
// case ([]int{5})
//
//linq:query
func guardedIndexOfParameter(db DB, list []int) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return len(list) > 0 && s.A == list[0] })
}

// case (nil)
// case (&yearFilter{2024})
//
//linq:query
func guardInIfStatement(db DB, f *yearFilter) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		if f == nil {
			return s.A
		}
		return f.Year + s.A
	})
}

// case (nil)
//
//linq:query
func guardByRowOnly(db DB, p *int) int {
	return db.Samples.Where(func(s Sample) bool { return s.ID > 1000 && s.A == *p }).Count()
}
