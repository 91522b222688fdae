package generate

import (
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// A receiver is a generated type. All of them are in linq_gen.go, whichever files have their methods.
type receiver struct {
	prefix   string
	schema   string
	dialects []string // their titles
	hasPgx   bool
}

func receiverOf(m *plan.Method) receiver {
	r := receiver{prefix: m.Schema.Schema.Prefix, schema: m.Schema.Name, hasPgx: m.Schema.Schema.Pgx}
	for _, d := range m.Dialects {
		r.dialects = append(r.dialects, d.Title)
	}
	return r
}

func (r receiver) name() string { return plan.ReceiverName(r.prefix) }

// String is how a file for some builds records r, so that linqgen knows it under the others.
func (r receiver) String() string {
	text := r.name() + " " + r.schema + " " + strings.Join(r.dialects, " ")
	if r.hasPgx {
		text += pgxMark
	}
	return text
}

const pgxMark = " pgx"

func parseReceiver(text string) (r receiver, ok bool) {
	text, hasPgx := strings.CutSuffix(strings.TrimSpace(text), pgxMark)
	words := strings.Fields(text)
	if len(words) < 3 {
		return r, false
	}
	return receiver{prefix: strings.TrimSuffix(words[0], plan.ReceiverName("")), schema: words[1], dialects: words[2:], hasPgx: hasPgx}, true
}

// declaration returns the type, with its constructors and the methods that every such type has.
func (r receiver) declaration(p *gosrc.Printer, im *imports) string {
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
	if r.hasPgx {
		text += r.pgxDeclarations(p, im)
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

var pgxSupport = tree.Package{Path: tree.LinqPath + "/linqpgx", Name: "linqpgx"}

// pgxDeclarations returns what //linq:driver pgx adds.
func (r receiver) pgxDeclarations(p *gosrc.Printer, im *imports) string {
	const text = `// NEW returns the queries for pgx. conn is a *pgxpool.Pool, *pgx.Conn or pgx.Tx.
func NEW(conn {pgx.Conn}, options ...{Option}) *QUERIES {
	return &QUERIES{db: {pgx.NewDB}(conn, options...)}
}

// WithPgxTx returns the same queries, running inside tx, which is a pgx.Tx.
func (q *QUERIES) WithPgxTx(tx {pgx.Tx}) *QUERIES { return &QUERIES{db: {pgx.WithTx}(q.db, tx)} }

`
	names := []string{"NEW", im.free(plan.ConstructorName(r.prefix, "Pgx"), plan.ConstructorName(r.prefix, "LinqPgx"))}
	for _, name := range []string{"Conn", "NewDB", "Tx", "WithTx"} {
		names = append(names, "{pgx."+name+"}", p.Symbol(tree.Symbol{Pkg: pgxSupport, Name: name}))
	}
	return strings.NewReplacer(names...).Replace(text)
}
