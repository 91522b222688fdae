package conformance

import (
	"flag"
	"path/filepath"
	"testing"

	"github.com/linqvet/linqvet/internal/test/conformance/randhost"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

var hostFunctions = flag.Uint64("host", 150, "the number of random functions of host code")

const hostDir = "testdata/host"

func TestHostCode(t *testing.T) {
	t.Parallel()
	hostFamily().test(t)
}

func hostFamily() family {
	return family{
		prefix: "host", function: randhost.Function, count: *hostFunctions,
		module:  hostModule,
		schemas: map[string][]testdb.Engine{"DB": testdb.Engines},
		isRisky: true,
	}
}

func hostModule(t *testing.T) module {
	m := newModule(t, sharedFiles...)
	for _, name := range []string{"helpers.go", "kit/kit.go"} {
		m.write(t, name, read(t, filepath.Join(hostDir, name)))
	}
	return m
}
