package catalog

import (
	"errors"
	"flag"
	"sync"
	"time"

	"golang.org/x/tools/go/analysis"
)

// Flags are the settings of a [Checker] that come from a command line.
type Flags struct {
	Scans bool

	dsn     string
	timeout time.Duration

	once    sync.Once
	checker *Checker
}

var flagsByPlanner sync.Map

// FlagsOf returns the Flags that the analyzers on one planner share, so that
// previews and checks use the same database and load DDL once.
func FlagsOf(planner *analysis.Analyzer) *Flags {
	f, _ := flagsByPlanner.LoadOrStore(planner, new(Flags))
	return f.(*Flags)
}

// Register adds -dsn and -timeout to set. A flag.Func never shows its value,
// which keeps the password out of help texts.
func (f *Flags) Register(set *flag.FlagSet) {
	set.Func("dsn", "the `DSN` of a live database to read the schema from (default $"+DSNVariable+")", func(text string) error {
		f.dsn = text // an error here would be printed with the text
		return nil
	})
	set.Func("timeout", "the time `limit` for loading DDL, and for each request to a database (default "+DefaultTimeout.String()+")", func(text string) (err error) {
		if f.timeout, err = time.ParseDuration(text); err != nil || f.timeout <= 0 {
			return errors.New("give a positive duration, such as 30s")
		}
		return nil
	})
}

// Checker returns the one Checker of f. Call it once the flags are parsed.
func (f *Flags) Checker() *Checker {
	f.once.Do(func() { f.checker = New(Config{DSN: f.dsn, Scans: f.Scans, Timeout: f.timeout}) })
	return f.checker
}
