package catalog

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// A source is a real schema that answers for one dialect.
type source struct {
	engine.Database
	schema  *dbschema.Database // set once a target is checked against it
	dialect string
	name    string // as messages call it
	plans   bool   // it is the one to ask for plans
}

// sources opens the sources of t, and reports those that do not open. For a
// schema of another package that is left to the check of its own package.
func (c *check) sources(t *target) []*source {
	fail := func(at tree.Origin, err error) {
		if errors.Is(err, engine.ErrNoCgo) {
			if slices.ContainsFunc(c.found, NeedsCgo) {
				return
			}
			err = engine.ErrNoCgo
		}
		if !t.foreign {
			c.report(at, finding.DDL, err.Error(), "%v", err)
		}
	}
	var sources []*source
	live, liveErr := c.liveSource(t)
	if liveErr != nil {
		fail(t.at, liveErr)
	}
	switch hasDDL := len(t.ddl) > 0; {
	case hasDDL && slices.Contains(t.dialects, engine.SQLite):
		if s, err := c.ddlSource(t); err != nil {
			fault, _ := errors.AsType[*ddl.PatternError](err)
			fail(tree.Origin{Pos: fault.Pattern.Pos, End: fault.Pattern.End}, fault.Err)
		} else {
			s.plans = live == nil || live.dialect != engine.SQLite
			sources = append(sources, s)
		}
	case hasDDL && live == nil && liveErr == nil:
		fail(tree.Origin{Pos: t.ddl[0].Pos, End: t.ddl[0].End}, fmt.Errorf(
			"DDL is loaded only for sqlite; to check this schema, apply it to a %s database and set %s to that database's DSN",
			strings.Join(t.dialects, " or "), DSNVariable))
	}
	if live != nil {
		sources = append(sources, live)
	}
	return sources
}

// planSource returns the source whose plans count for a dialect, or nil.
func (c *check) planSource(t *target, dialect string) (*source, error) {
	only := *t
	only.dialects = []string{dialect}
	if live, err := c.liveSource(&only); live != nil || err != nil {
		return live, err
	}
	if dialect != engine.SQLite || len(t.ddl) == 0 || !slices.Contains(t.dialects, dialect) {
		return nil, nil
	}
	return c.ddlSource(t)
}

// ddlSource loads the DDL of t. Its error is a *ddl.PatternError.
func (c *check) ddlSource(t *target) (*source, error) {
	set, err := ddl.Find(t.dir, t.ddl, c.config.ReadFile)
	if err != nil {
		return nil, err
	}
	db, err := c.loadFiles(set.Files)
	if err != nil {
		return nil, set.Blame(err)
	}
	name := "the DDL"
	if len(t.ddl) == 1 {
		name = t.ddl[0].Pattern
	}
	return &source{Database: db, dialect: engine.SQLite, name: name}, nil
}

func (c *check) loadFiles(files []ddl.File) (engine.Database, error) {
	db, release, err := c.loaded.get(c.ctx, files, c.config.Timeout)
	c.releases = append(c.releases, release)
	return db, err
}

// liveSource returns the live database, if there is one for a dialect of t.
func (c *check) liveSource(t *target) (*source, error) {
	if c.config.DSN == "" {
		return nil, nil
	}
	dsn, err := engine.ParseDSN(c.config.DSN)
	if err != nil || !slices.Contains(t.dialects, dsn.Dialect) {
		return nil, err
	}
	if c.live == nil && c.liveErr == nil {
		if db, err := c.connect(dsn, t.dir); err != nil {
			c.liveErr = fmt.Errorf("cannot read %v: %w", dsn, err)
		} else {
			c.live = &source{Database: db, dialect: dsn.Dialect, name: dsn.String(), plans: true}
		}
	}
	return c.live, c.liveErr
}

func (c *check) connect(dsn engine.DSN, dir string) (engine.Database, error) {
	if dsn.Dialect != engine.SQLite {
		db, release, err := c.server.connect(c.ctx, dsn, c.config.Timeout)
		c.releases = append(c.releases, release)
		return db, err
	}
	files, err := engine.Dump(c.ctx, dsn.Files(dir), c.config.Timeout)
	if err != nil {
		return nil, err
	}
	return c.loadFiles(files)
}
