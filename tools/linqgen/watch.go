package linqgen

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/app/watch"
	"github.com/linqvet/linqvet/internal/base/gomod"
)

// watchForever generates after each change to the source, until the command is interrupted. A failure does not end it.
func (g generator) watchForever(patterns []string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	dir, err := os.Getwd()
	if err != nil {
		return err
	}
	roots := []string{cmp.Or(gomod.FindRoot(dir, os.ReadFile), dir)}
	fmt.Fprintln(os.Stderr, "linqgen: watching for changes; press Ctrl-C to stop")
	for {
		// The snapshot comes first, so that a change while the code is being generated is not missed.
		before := watch.Take(roots)
		packages, err := g.run(patterns)
		if more := withModulesOf(packages, roots); len(more) > len(roots) {
			roots = more
			continue
		}
		if err != nil && ctx.Err() == nil {
			fmt.Fprintln(os.Stderr, "linqgen:", err)
		}
		if !before.Wait(ctx) {
			return nil
		}
	}
}

// withModulesOf returns roots with the other folders from which helpers may come.
func withModulesOf(packages []*load.Package, roots []string) []string {
	for _, pkg := range packages {
		roots = slices.Concat(roots, pkg.LocalModules)
	}
	return slices.Compact(slices.Sorted(slices.Values(roots)))
}
