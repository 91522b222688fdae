package linqrt

import (
	"errors"
	"fmt"
)

// Nested reads cell i as a collection, and returns read of each of its rows,
// or nil if there are none.
//
// The cell is JSON: an array of rows, each an array of cells. {"hex":"00ff"}
// stands for bytes, and a further collection is an array or a string that
// holds one. In MySQL, which silently cuts long results, the number of rows
// comes before the first row.
//
// names are those of the cells of a row, for errors.
func Nested[T any](r *Row, i int, read func(*Row) T, names ...string) []T {
	var values []T
	r.eachNested(i, names, func(row *Row) { values = append(values, read(row)) })
	if r.err != nil {
		return nil
	}
	return values
}

func (r *Row) eachNested(i int, names []string, visit func(*Row)) {
	var err error
	switch {
	case !r.Null(i):
		err = readCollection(Bytes[[]byte](r, i), &Row{engine: r.engine, outer: r, outerColumn: i, names: names}, visit)
	case r.engine.countsNested: // even an empty collection would have its count
		err = errors.New("it is NULL")
	}
	if err == nil {
		return
	}
	if r.engine.countsNested {
		r.fail(i, fmt.Errorf("the nested collection was cut short (%w): raise group_concat_max_len and max_allowed_packet", err))
	} else {
		r.fail(i, fmt.Errorf("cannot read the nested collection: %w", err))
	}
}

func readCollection(source []byte, row *Row, visit func(*Row)) error {
	p := jsonParser{source: source}
	p.expect('[')
	first := true
	declared := int64(-1)
	if row.engine.countsNested {
		count := cell(p.cell(0))
		n, ok := count.int64()
		if !ok || n < 0 {
			p.fail()
		}
		first = false
		declared = n
	}
	for ; p.more(&first, ']'); row.index++ {
		row.cells = row.cells[:0]
		p.expect('[')
		for first := true; p.more(&first, ']'); {
			row.cells = append(row.cells, p.cell(0))
		}
		if p.err != nil {
			break
		}
		visit(row)
		if row.err != nil {
			return nil // the outer row has it
		}
	}
	p.skipSpace()
	if p.at < len(source) {
		p.fail()
	}
	if p.err == nil && declared >= 0 && declared != int64(row.index) {
		return fmt.Errorf("%d of %d rows arrived", row.index, declared)
	}
	return p.err
}
