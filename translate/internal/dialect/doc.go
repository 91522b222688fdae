// Package dialect holds all that differs between engines. No other package of
// the compiler asks which engine it is working for: it asks a [Dialect] what the
// engine can do, and how that is spelt.
//
// # Keys and templates
//
// A key names something that the compiler may need spelt. There is one type for
// each sort of key:
//
//	Op          an operation of the compiler's own, such as Concat or ToInt
//	Conversion  a change of one value that depends on its kind, such as TypedParam
//	Aggregate   a function of a group of rows
//	Func        a Go function, by its full name
//	macro       a piece of text for other templates to include
//
// Each key has a template, which is parsed into a form of package sqlir. Most keys
// have a shared template, in keys.go or functions.go, and a dialect lists only
// those in which it differs. Where there is no shared template, every dialect must
// give its own. A template is one of these:
//
//	strict("instr({0}, {1})")   SQL that is NULL wherever an argument is
//	lenient("COALESCE({0}, 0)") any other SQL; this is always safe to say
//	unchanged                   the engine needs nothing: the first argument stands as it is
//	refused                     the engine cannot do it
//	shared                      the shared template, for a dialect to add special cases to
//
// Four methods refine a template:
//
//	t.forKind(kind, special)  uses special for values of that kind
//	t.forBytes(special)       the same for a sliced string, which is held as bytes
//	t.indexed(use)            says that an index on the first argument can serve it
//	t.then(text)              ends an aggregate with text that must follow a window's OVER
//
// # Inside a template
//
// {0} is the first argument. {0:name} is that argument inside a wrapper, which is
// another template with one hole. These are the wrappers:
//
//	bytes    text as bytes, which compare and count as in Go
//	wide     a number as 64 bits, whatever its column's type
//	an Op    by its name in the table ops: {1:nonzero} is NullIfZero, and {0:exact} ExactOrder
//	a Func   as in {0:math.Trunc}
//	others   that a dialect lists for its own templates
//
// <<name>> includes the text of a macro from keys.go, such as <<chars0>> for the
// length of {0} in characters. It can also include the template of a Func.
//
// A shared template must mean the same on every engine. Mind / on integers, which
// is DIV on MySQL, and ||, which is OR there.
//
// A template that is missing, or that names something unknown, fails this package's
// tests. To apply a refused template is a panic, so callers first ask [Dialect.Supports].
//
// # An example
//
// strings.Index has the shared template "instr({0:bytes}, {1:bytes}) - 1". On
// SQLite the wrapper bytes is CAST({0} AS BLOB), so strings.Index(c.Name, "x") is
//
//	instr(CAST(c.name AS BLOB), CAST('x' AS BLOB)) - 1
//
// # Storages
//
// The templates above work on plain values: text as text, a time as the engine's
// best type for one. A column may hold a Go value in another way, and a storage
// says how. It travels in the type of an expression. Such a value is called held,
// and only this package looks inside one. For a time that an integer holds:
//
//	plain     to_timestamp({0})       makes it fit for any template
//	store     EXTRACT(EPOCH FROM {0}) turns a computed time back, for an UPDATE
//	encoding  linqrt.UnixArg          turns a time from Go into what the column holds
//	lookUp    linqrt.UnixAtLeast, …   does that for a comparison, so that an index serves it
//	sorts     true                    ORDER BY needs no conversion
//
// Each dialect gives the storage of a real column, from the catalog, and the one
// to assume without that.
//
// # Files
//
//	dialect.go              what a Dialect declares, and the list of them
//	pitfalls.go             valid SQL that some engine gets wrong
//	keys.go, functions.go   the keys, with their shared templates
//	template.go             templates, and how they become forms
//	apply.go, compare.go    building expressions from forms
//	storage.go, column.go   storages, and those that several engines share
//	lookup.go, store.go     comparing and assigning held values
//	write.go                how the engine writes and locks
//	check.go                what a write tests of the values that it uses
//	document.go             JSON and arrays
//	param.go, list.go       values that Go supplies
//	collect.go              nested collections
//	window.go, recursion.go window functions, and the columns of a recursion
//	notes.go                how a comparison may differ from Go
//	like.go                 the patterns of linq.Like
//	user.go                 the templates of //linq:sql
//	spelling.go, pieces.go  helpers that several dialects use
//	sqlite*.go, postgres*.go, mysql*.go  the dialects
package dialect
