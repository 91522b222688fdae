package bind

import (
	"fmt"
	"go/constant"
	"regexp"
	"strings"
	"time"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// layoutElement matches the elements of a layout of package time. Of those that start at one place, the first wins.
var layoutElement = regexp.MustCompile(`January|Jan|Monday|Mon|MST|2006|_2006|__2|_2|002|0[1-6]|15|[1-5]|PM|pm|` +
	`[-Z]07(0000|:00:00|00|:00)?|[.,](0+|9+)\b`)

// splitLayout returns the elements of a layout, and the text between them, in order.
func splitLayout(layout string) (pieces []layoutPiece) {
	for layout != "" {
		at := layoutElement.FindStringIndex(layout)
		switch {
		case at == nil:
			at = []int{len(layout), len(layout)}
		case layout[at[0]:at[1]] == "_2006":
			at[0]++
		}
		pieces = append(pieces, layoutPiece{text: layout[:at[0]]}, layoutPiece{text: layout[at[0]:at[1]], isElement: at[0] < at[1]})
		layout = layout[at[1]:]
	}
	return pieces
}

type layoutPiece struct {
	text      string
	isElement bool
}

// isSplitRightly reports whether package time reads layout as these pieces. It has some rules of its own, as that Janet is no month.
func isSplitRightly(layout string, pieces []layoutPiece) bool {
	sample := time.Date(1987, time.November, 9, 22, 38, 47, 123456789, time.FixedZone("ABC", 3723))
	var text strings.Builder
	for _, piece := range pieces {
		if piece.isElement {
			text.WriteString(sample.Format(piece.text))
		} else {
			text.WriteString(piece.text)
		}
	}
	return text.String() == sample.Format(layout)
}

// formatted returns t.Format(layout). What the engine's own function can print goes into one pattern for that.
func (b *binder) formatted(t, layout value, e *tree.Call) sqlir.Expr {
	clock := b.clockOf(t, e)
	if constantOf(layout) == nil {
		b.reportf(e.Args[1], finding.Call, "Format has SQL only with a constant layout; choose between constants with if or switch")
		return sqlir.Null(sqlir.Text)
	}
	pieces := splitLayout(constant.StringVal(constantOf(layout)))
	if !isSplitRightly(constant.StringVal(constantOf(layout)), pieces) {
		b.reportf(e.Args[1], finding.Call, "cannot translate this layout; format the date and the hour apart, and join them with +")
	}
	var texts []sqlir.Expr
	var pattern string
	endPattern := func() {
		if pattern != "" {
			texts = append(texts, b.Dialect.Apply(dialect.FormatTime, sqlir.Text, clock, b.text(pattern)))
		}
		pattern = ""
	}
	spelling := b.Dialect.Values.TimePattern
	for _, piece := range pieces {
		switch isZone := piece.isElement && strings.ContainsAny(piece.text, "7T"); {
		case !piece.isElement:
			pattern += spelling.Quote(piece.text)
		case isZone && fixedZoneOf(t) == nil:
			pattern += spelling.Quote(time.Time{}.Format(piece.text))
		case spelling.Elements[piece.text] != "":
			pattern += spelling.Elements[piece.text]
		case isZone:
			endPattern()
			anyTime := tree.MethodCall(zeroExpr(t.typ()), "In", t.typ(), fixedZoneOf(t))
			texts = append(texts, b.constant(tree.MethodCall(anyTime, "Format", tree.String, stringConst(piece.text)), e))
		default:
			endPattern()
			texts = append(texts, b.layoutElement(piece.text, clock, e))
		}
	}
	endPattern()
	return b.joined(texts)
}

// layoutElement returns the text of an element for which the engines have no pattern that is the same everywhere.
func (b *binder) layoutElement(element string, clock sqlir.Expr, e *tree.Call) sqlir.Expr {
	remainder := func(n sqlir.Expr, size int64) sqlir.Expr {
		return b.Dialect.Apply(dialect.Remainder, sqlir.Int, n, sqlir.Integer(size))
	}
	plus := func(n sqlir.Expr, more int64) sqlir.Expr { return offset(n, sqlir.Plus, sqlir.Integer(more)) }
	twoDigits := func(n sqlir.Expr) sqlir.Expr {
		return b.Dialect.Apply(dialect.Substring, sqlir.Text, b.digits(plus(n, 100)), sqlir.Integer(2), sqlir.Integer(2))
	}
	hour := b.clockPart("Hour", clock)
	hourOfTwelve := plus(remainder(plus(hour, 11), 12), 1)
	switch element {
	case "1", "2", "4", "5":
		method := map[string]string{"1": "Month", "2": "Day", "4": "Minute", "5": "Second"}[element]
		return b.digits(b.clockPart(method, clock))
	case "3":
		return b.digits(hourOfTwelve)
	case "03":
		return twoDigits(hourOfTwelve)
	case "06":
		return twoDigits(remainder(b.clockPart("Year", clock), 100))
	case "Jan", "January":
		return b.nameAt(offset(b.clockPart("Month", clock), sqlir.Minus, sqlir.Integer(1)), element, 12, func(t time.Time, i int) time.Time { return t.AddDate(0, i, 0) })
	case "Mon", "Monday":
		return b.nameAt(b.clockPart("Weekday", clock), element, 7, func(t time.Time, i int) time.Time { return t.AddDate(0, 0, i) })
	case "PM", "pm":
		isAfternoon := b.Dialect.Apply(dialect.DivideInt, sqlir.Int, hour, sqlir.Integer(12))
		return b.nameAt(isAfternoon, element, 2, func(t time.Time, i int) time.Time { return t.Add(time.Duration(i) * 12 * time.Hour) })
	}
	b.reportf(e.Args[1], finding.Call, "the element %q of a layout has no SQL; leave it out, or call Format in the last projection", element)
	return sqlir.Null(sqlir.Text)
}

// nameAt returns the text that an element has at the index, counted from 0, of count times. step gives
// those, from a Sunday's midnight in January. It cuts the text from a constant that has them all.
func (b *binder) nameAt(index sqlir.Expr, element string, count int, step func(first time.Time, i int) time.Time) sqlir.Expr {
	const width = len("September")
	first := time.Date(2006, time.January, 1, 0, 0, 0, 0, time.UTC)
	var all strings.Builder
	for i := range count {
		fmt.Fprintf(&all, "%-*s", width, step(first, i).Format(element))
	}
	start := plusTimes(sqlir.Integer(1), index, int64(width))
	name := b.Dialect.Apply(dialect.Substring, sqlir.Text, b.text(all.String()), start, sqlir.Integer(int64(width)))
	return b.Dialect.Apply(dialect.TrimBlanks, sqlir.Text, name)
}
