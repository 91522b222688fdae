package linqrt

import "context"

// InsertAll inserts all of the rows or none, and returns their number. It is one statement
// if the engine can take that, and else batches in a transaction.
//
// head is the statement up to and including "VALUES ". appendArgs appends the
// arguments of a row, one for each of its columns. With no columns, head names
// the auto column, which is left to the database.
func InsertAll[T any](ctx context.Context, db *DB, query, head string, columns int, rows []T,
	appendArgs func([]any, T) []any,
) (int, error) {
	b := &batcher{
		engine: db.engine, query: query, columns: columns, total: len(rows),
		appendRow: func(args []any, i int) []any { return appendArgs(args, rows[i]) },
	}
	b.send = func(db *DB, args []any, _, n int) error {
		s := db.Statement(query)
		s.Set(b.text(batch{engine: db.engine, head: head, columns: columns, rows: n}), args...)
		s.unprepared = !staysPrepared(n)
		_, err := s.exec(ctx)
		return err
	}
	b.copying = func() *copying { return copyingFor(db.engine, head, columns, b.appendRow) }
	if err := b.run(ctx, db); err != nil {
		return 0, err
	}
	return len(rows), nil
}

// A batch is all that the text of a statement depends on.
type batch struct {
	engine        *engine
	head          string
	columns, rows int
}

// text returns the statement for a batch, and keeps it if that stays prepared.
func (b *insertBuffers) text(key batch) string {
	const maxTexts = 32
	if !staysPrepared(key.rows) {
		return key.sql()
	}
	if b.texts[key] == "" {
		if len(b.texts) == maxTexts {
			clear(b.texts)
		}
		b.texts[key] = key.sql()
	}
	return b.texts[key]
}

func (b batch) sql() string {
	text := append(make([]byte, 0, len(b.head)+b.rows*(b.columns+1)*len("$1000, ")), b.head...)
	for row := range b.rows {
		if row > 0 {
			text = append(text, ", "...)
		}
		text = append(text, '(')
		if b.columns == 0 {
			text = append(text, b.engine.defaultValue...)
		}
		for column := range b.columns {
			if column > 0 {
				text = append(text, ", "...)
			}
			text = b.engine.appendPlaceholder(text, row*b.columns+column+1)
		}
		text = append(text, ')')
	}
	return string(text)
}
