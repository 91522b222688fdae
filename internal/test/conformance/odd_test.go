package conformance

import (
	"flag"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/linqvet/linqvet/internal/test/conformance/oddtables"
	"github.com/linqvet/linqvet/internal/test/conformance/randquery"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

var oddQueries = flag.Uint64("odd", 150, "the number of random queries on odd columns")

const oddFields = `
	Items linq.Table[Item]
	Posts linq.Table[Post]`

func TestOddColumns(t *testing.T) {
	t.Parallel()
	oddFamily().test(t)
}

// oddFamily is the random queries on the tables of package oddtables.
// It leaves out a dialect that has no server, since that has no catalog either.
func oddFamily() family {
	engines := slices.DeleteFunc(slices.Clone(testdb.Engines), func(e testdb.Engine) bool { return !testdb.Available(e) })
	servers := slices.DeleteFunc(slices.Clone(engines), func(e testdb.Engine) bool { return e == testdb.SQLite })
	schemas := map[string][]testdb.Engine{"DB": engines}
	if len(servers) > 0 {
		schemas["ServerDB"] = servers
	}
	return family{
		prefix: "odd", function: randquery.OddFunction, count: *oddQueries,
		module:  func(t *testing.T) module { return oddModule(t, schemas) },
		schemas: schemas,
	}
}

// oddModule returns a module with the schemas, and a catalog that is pulled from each engine.
func oddModule(t *testing.T, schemas map[string][]testdb.Engine) module {
	m := newModule(t)
	for _, path := range must(filepath.Glob("testdata/odd/*.go"))(t) {
		m.write(t, filepath.Base(path), read(t, path))
	}
	structs := subsetSchemas(schemas["DB"], oddFields)
	for name, engines := range schemas {
		structs += schemaStruct(name, engines, oddFields)
	}
	m.write(t, "structs.go", goFile(structs))
	for _, engine := range schemas["DB"] {
		db := oddtables.New(t, engine)
		// SQLite's catalog says how the rows are stored.
		oddtables.Fill(t, db, "items", reflect.ValueOf(oddtables.Awkward.Items))
		oddtables.Fill(t, db, "posts", reflect.ValueOf(oddtables.Awkward.Posts))
		m.run(t, must(os.Executable())(t), "pull", "-dsn", db.DSN, ".")
	}
	return m
}
