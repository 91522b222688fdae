package golangci

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/app/catalog"
)

// secretFlag is never a setting: .golangci.yml belongs to the analysed
// repository, which must not choose where the linter connects.
const secretFlag = "dsn"

// configure applies settings, and returns the analyzers that stay enabled. Each
// key is an analyzer, with either a boolean or a map of its flags.
func configure(all []*analysis.Analyzer, settings any) ([]*analysis.Analyzer, error) {
	byAnalyzer, ok := settings.(map[string]any)
	if !ok && settings != nil {
		return nil, errors.New("the settings must be a map whose keys are analyzers")
	}
	var names []string
	for _, a := range all {
		names = append(names, a.Name)
	}
	enabled := slices.Clone(all)
	for _, name := range slices.Sorted(maps.Keys(byAnalyzer)) {
		i := slices.Index(names, name)
		if i < 0 {
			return nil, fmt.Errorf("unknown setting %q; the keys are %s", name, strings.Join(names, ", "))
		}
		switch value := byAnalyzer[name].(type) {
		case nil:
			continue
		case bool:
			if !value {
				enabled = slices.DeleteFunc(enabled, func(a *analysis.Analyzer) bool { return a == all[i] })
			}
		case map[string]any:
			if err := setFlags(all[i], value); err != nil {
				return nil, err
			}
		default:
			return nil, fmt.Errorf("setting %s must be true, false or a map of flags", name)
		}
	}
	return enabled, nil
}

func setFlags(a *analysis.Analyzer, values map[string]any) error {
	for _, name := range slices.Sorted(maps.Keys(values)) {
		setting := a.Name + "." + name
		if a.Flags.Lookup(name) == nil {
			return fmt.Errorf("unknown setting %q; %s", setting, describeFlags(a))
		}
		if name == secretFlag {
			return fmt.Errorf("%s is not taken from a repository's files; set %s in the environment", setting, catalog.DSNVariable)
		}
		switch value := values[name].(type) {
		case nil, map[string]any, []any:
			return fmt.Errorf("setting %s must be a single value", setting)
		default:
			if err := a.Flags.Set(name, fmt.Sprint(value)); err != nil {
				return fmt.Errorf("setting %s cannot be %q: %w", setting, fmt.Sprint(value), err)
			}
		}
	}
	return nil
}

func describeFlags(a *analysis.Analyzer) string {
	var names []string
	a.Flags.VisitAll(func(f *flag.Flag) {
		if f.Name != secretFlag {
			names = append(names, f.Name)
		}
	})
	if len(names) == 0 {
		return a.Name + " has no flags"
	}
	return a.Name + " has " + strings.Join(names, ", ")
}
