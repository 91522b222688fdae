package generate

import (
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// A receiver is a generated type. All of them are in linq_gen.go, whichever files have their methods.
type receiver struct {
	prefix   string
	schema   string
	dialects []string // their titles
}

func receiverOf(m *plan.Method) receiver {
	r := receiver{prefix: m.Schema.Schema.Prefix, schema: m.Schema.Name}
	for _, d := range m.Dialects {
		r.dialects = append(r.dialects, d.Title)
	}
	return r
}

func (r receiver) name() string { return plan.ReceiverName(r.prefix) }

// String is how a file for some builds records r, so that linqgen knows it under the others.
func (r receiver) String() string {
	return r.name() + " " + r.schema + " " + strings.Join(r.dialects, " ")
}

func parseReceiver(text string) (r receiver, ok bool) {
	words := strings.Fields(text)
	if len(words) < 3 {
		return r, false
	}
	return receiver{prefix: strings.TrimSuffix(words[0], plan.ReceiverName("")), schema: words[1], dialects: words[2:]}, true
}

// declaration returns the type, with its constructors and the methods that every such type has.
func (r receiver) declaration(p *gosrc.Printer) string {
	text := `// QUERIES runs the query functions of SCHEMA on a database.
// It is safe for concurrent use if its connection is.
type QUERIES struct{ db *{DB} }

`
	const constructor = `// NEW returns the queries for TITLE. conn is a *sql.DB, *sql.Tx or *sql.Conn.
func NEW(conn {Conn}, options ...{Option}) *QUERIES {
	return &QUERIES{db: {NewDB}(conn, DIALECT, options...)}
}

`
	for _, title := range r.dialects {
		names := strings.NewReplacer("NEW", plan.ConstructorName(r.prefix, title), "TITLE", title, "DIALECT", p.Support(title))
		text += names.Replace(constructor)
	}
	text += `// WithTx returns the same queries, running inside tx, which is a *sql.Tx.
func (q *QUERIES) WithTx(tx *{Tx}) *QUERIES { return &QUERIES{db: q.db.WithTx(tx)} }

// Close releases the prepared statements. It does not close the database.
func (q *QUERIES) Close() error { return q.db.Close() }

`
	return strings.NewReplacer(
		"QUERIES", r.name(),
		"SCHEMA", r.schema,
		"{DB}", p.Support("DB"),
		"{Conn}", p.Support("Conn"),
		"{Option}", p.Support("Option"),
		"{NewDB}", p.Support("NewDB"),
		"{Tx}", p.Support("Tx"),
	).Replace(text)
}
