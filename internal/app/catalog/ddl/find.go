package ddl

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/linqvet/linqvet/internal/base/plan"
)

// A PatternError is a fault of the DDL, and the pattern that led to it.
type PatternError struct {
	Pattern plan.DDL
	Err     error
}

func (e *PatternError) Error() string { return e.Err.Error() }

func (e *PatternError) Unwrap() error { return e.Err }

// A Set is the files that the patterns of one schema struct name, in order.
type Set struct {
	Files []File

	dir       string
	first     plan.DDL
	patternOf map[string]plan.DDL // by path
}

// Find reads the files that some patterns name, as [Read] does. Its error is a *PatternError.
func Find(dir string, patterns []plan.DDL, readFile func(string) ([]byte, error)) (*Set, error) {
	set := &Set{dir: dir, patternOf: map[string]plan.DDL{}}
	var paths []string
	for _, pattern := range patterns {
		matched, err := Match(dir, pattern.Pattern)
		if err != nil {
			return nil, &PatternError{pattern, fmt.Errorf("%s %w", pattern.Pattern, err)}
		}
		set.first = patterns[0]
		for _, path := range matched {
			if _, seen := set.patternOf[path]; !seen {
				set.patternOf[path] = pattern
				paths = append(paths, path)
			}
		}
	}
	var err error
	if set.Files, err = Read(paths, readFile); err != nil {
		return nil, set.Blame(err)
	}
	return set, nil
}

// Blame returns an error from loading the files as a *PatternError, with a short path.
func (s *Set) Blame(err error) error {
	pattern := s.first
	if fault, ok := errors.AsType[*Error](err); ok {
		pattern = s.patternOf[fault.Path]
		short := *fault
		if relative, err := filepath.Rel(s.dir, fault.Path); err == nil {
			short.Path = filepath.ToSlash(relative)
		}
		err = &short
	}
	return &PatternError{pattern, fmt.Errorf("the DDL does not load: %w", err)}
}
