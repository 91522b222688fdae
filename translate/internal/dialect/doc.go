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
//	Conversion  a change of one value that depends on its kind, such as Widen
//	Aggregate   a function of a group of rows
//	Func        a Go function, by its full name
//	macro       a piece of text for other templates to include
//
// Each key has a template. Most have a shared one, in keys.go or functions.go,
// and a dialect lists only those in which it differs. Where there is no shared
// template, every dialect must give its own. A template is one of these:
//
//	strict("instr({0}, {1})")   SQL that is NULL wherever an argument is
//	lenient("COALESCE({0}, 0)") any other SQL; this is always safe to say
//	unchanged                   the engine needs nothing: the first argument stands as it is
//	refused                     the engine cannot do it
//
// A template may add special cases by the kind of value, as in
// unchanged.forKind(sqlir.KindFloat, strict("CAST({0} AS DOUBLE)")). For a string
// function, the special case for bytes serves strings that slicing may have cut
// inside a character.
//
// In the SQL, {0} is the first argument. {0:name} is that argument inside a
// wrapper: bytes, wide, an Op or a Func of that name, or one that the dialect
// lists. <<name>> is the text of a macro, or of a Func.
//
// A template that is missing, or that names something unknown, makes the first
// use of its dialect panic, and fails this package's tests. So does applying one
// that is refused, which callers rule out with [Dialect.Supports].
//
// # An example
//
// strings.Index has the shared template "instr({0:bytes}, {1:bytes}) - 1". On
// SQLite the wrapper bytes is CAST({0} AS BLOB), so strings.Index(c.Name, "x") is
//
//	instr(CAST(t0.name AS BLOB), CAST('x' AS BLOB)) - 1
//
// # Files
//
//	dialect.go              what a Dialect declares, and the list of them
//	pitfalls.go             valid SQL that some engine gets wrong
//	keys.go, functions.go   the keys, with their shared templates
//	template.go             templates, and how they become forms
//	apply.go, compare.go    building expressions from forms
//	param.go, list.go       values that Go supplies
//	collect.go              nested collections
//	user.go                 the templates of //linq:sql
//	spelling.go, pieces.go  helpers that several dialects use
//	sqlite*.go, postgres*.go, mysql*.go  the dialects
package dialect
