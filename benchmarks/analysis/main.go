// Analysis times "go vet -vettool=linqvet" on a large module with no queries,
// beside a vet tool that does nothing and stock go vet. It fails on any finding
// there, or in the standard library. Run it from the benchmarks folder.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

func main() {
	rounds := flag.Int("rounds", 5, "runs of each tool, interleaved")
	flag.Parse()
	work, err := os.MkdirTemp("", "linqvet-analysis")
	if err == nil {
		err = compare(work, *rounds)
		_ = os.RemoveAll(work)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// used is the processor time of the last go command, with its children. Unlike
// the clock, it hardly depends on what else the machine is doing.
var used time.Duration

func goCommand(dir string, args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if state := cmd.ProcessState; state != nil {
		used = state.UserTime() + state.SystemTime()
	}
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", strings.Join(args, " "), err, out)
	}
	return strings.TrimSpace(string(out)), nil
}

// prepare builds the tools, and makes a writable copy of x/tools.
func prepare(work, module string) error {
	if _, err := goCommand("..", "build", "-o", work, "./cmd/linqvet"); err != nil {
		return err
	}
	if _, err := goCommand(".", "build", "-o", work, "./analysis/idle"); err != nil {
		return err
	}
	source, err := goCommand(".", "list", "-m", "-f", "{{.Dir}}", "golang.org/x/tools")
	if err != nil {
		return err
	}
	if err := os.CopyFS(module, os.DirFS(source)); err != nil {
		return err
	}
	_, err = vet(module, filepath.Join(work, "idle"), "./...") // fills the build cache
	return err
}

// vet returns the processor time of one run. A flag that no earlier run had keeps go vet from using its cached results.
func vet(dir, tool, pattern string) (time.Duration, error) {
	harmless := map[string]string{".": "-printf.funcs=Unused%d", "idle": "-idle.run=%d", "linqvet": "-schemacheck.timeout=%dms"}[filepath.Base(tool)]
	args := []string{"vet", fmt.Sprintf(harmless, time.Now().UnixMilli()%1e9)}
	if tool != "" {
		args = append(args, "-vettool="+tool)
	}
	out, err := goCommand(dir, append(args, pattern)...)
	switch {
	case tool == "": // stock vet may well have findings
		err = nil
	case strings.Contains(out, ".go:"):
		err = fmt.Errorf("unexpected findings:\n%s", out)
	}
	return used, err
}

func compare(work string, rounds int) error {
	module := filepath.Join(work, "tools")
	linqvet := filepath.Join(work, "linqvet")
	if err := prepare(work, module); err != nil {
		return err
	}
	var toIdle, toStock []float64
	for range rounds {
		var seconds []float64
		for _, tool := range []string{filepath.Join(work, "idle"), linqvet, ""} {
			took, err := vet(module, tool, "./...")
			if err != nil {
				return err
			}
			seconds = append(seconds, took.Seconds())
		}
		fmt.Printf("idle %.1f s, linqvet %.1f s, stock %.1f s\n", seconds[0], seconds[1], seconds[2])
		toIdle = append(toIdle, seconds[1]/seconds[0])
		toStock = append(toStock, seconds[1]/seconds[2])
	}
	slices.Sort(toIdle)
	slices.Sort(toStock)
	fmt.Printf("median: linqvet takes %.2f× the idle tool, and %.2f× stock go vet\n", toIdle[rounds/2], toStock[rounds/2])
	if _, err := vet(module, linqvet, "std"); err != nil {
		return err
	}
	fmt.Println("the standard library: no finding")
	return nil
}
