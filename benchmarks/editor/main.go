// Editor measures linqls beside gopls on one generated module. It exits with
// status 1 if linqls misses a target. It reads memory from Linux's /proc.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/linqvet/linqvet/benchmarks/internal/measure"
)

var (
	gopls    = flag.String("gopls", "gopls", "the gopls to compare with")
	rounds   = flag.Int("rounds", 7, "sessions of each server")
	packages = flag.Int("packages", 200, "packages in the module, each with ten queries")
	edits    = flag.Int("edits", 2000, "edits in the long session")
)

// maxGrowth is how much more memory than at its start the long session may end with.
const maxGrowth = 1.1

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	if *rounds < 1 || *packages < 2*openFiles || *edits < 100 {
		return fmt.Errorf("it takes at least 1 round, %d packages and 100 edits", 2*openFiles)
	}
	goplsVersion, err := command("", *gopls, "version")
	if err != nil {
		return fmt.Errorf("%w\ninstall it with: go install golang.org/x/tools/gopls@v0.23.0", err)
	}
	scratch, err := os.MkdirTemp("", "linqls-benchmark-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	m, err := prepare(scratch)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Minute)
	defer cancel()

	servers := []string{filepath.Join(scratch, "bin", "linqls"), *gopls}
	results := make([][]result, len(servers))
	for round := range *rounds + 1 {
		for turn := range servers {
			i := (round + turn) % len(servers) // each goes first in turn
			r, err := measureSession(ctx, servers[i], m)
			if err != nil {
				return fmt.Errorf("%s: %w", servers[i], err)
			}
			if round > 0 { // the first round fills gopls's cache on disk
				results[i] = append(results[i], r)
			}
		}
	}
	early, late, err := endure(ctx, servers[0], m, *edits)
	if err != nil {
		return err
	}
	fmt.Printf("%s; %d packages, %d queries; medians of %d sessions\n\n", goplsVersion, *packages, *packages*queriesPerPackage, *rounds)
	return report(results[0], results[1], early, late)
}

// prepare builds the tools, and writes the module with its generated files.
func prepare(scratch string) (module, error) {
	root, err := command("", "go", "list", "-m", "-f", "{{.Dir}}", "github.com/linqvet/linqvet")
	if err != nil {
		return module{}, err
	}
	bin := filepath.Join(scratch, "bin") + string(filepath.Separator)
	if _, err := command(root, "go", "build", "-o", bin, "./cmd/linqls", "./cmd/linqgen"); err != nil {
		return module{}, err
	}
	m := module{dir: filepath.Join(scratch, "module"), cache: filepath.Join(scratch, "cache"), packages: *packages}
	if err := m.write(root); err != nil {
		return module{}, err
	}
	_, err = command(m.dir, bin+"linqgen", "./...")
	return m, err
}

func command(dir, name string, args ...string) (string, error) {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w", name, strings.Join(args, " "), err)
	}
	return strings.TrimSpace(string(out)), nil
}

func report(ours, theirs []result, early, late float64) error {
	rows := []struct {
		name   string
		target float64
		value  func(result) float64
	}{
		{"first hover, ms", 1, func(r result) float64 { return r.first }},
		{"warm hover, ms", 1, func(r result) float64 { return r.warm }},
		{"edit to fresh hover, ms", 0.5, func(r result) float64 { return r.edit }},
		{"resident memory, MB", 0.5, func(r result) float64 { return r.memory }},
	}
	var missed []error
	table := "\tlinqls\tgopls\tratio\ttarget\n"
	for _, row := range rows {
		of := func(results []result) float64 {
			var values []float64
			for _, r := range results {
				values = append(values, row.value(r))
			}
			return measure.Median(values)
		}
		a := of(ours)
		b := of(theirs)
		table += fmt.Sprintf("%s\t%.2f\t%.2f\t%.2f\t%.2f\n", row.name, a, b, a/b, row.target)
		if a/b > row.target {
			missed = append(missed, fmt.Errorf("missed: %s", row.name))
		}
	}
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', 0)
	_, err := fmt.Fprintf(out, "%s\nlinqls over %d edits: %.1f MB in the second tenth, %.1f MB in the last\n", table, *edits, early, late)
	if late > early*maxGrowth {
		missed = append(missed, errors.New("missed: flat memory"))
	}
	return errors.Join(append(missed, err, out.Flush())...)
}
