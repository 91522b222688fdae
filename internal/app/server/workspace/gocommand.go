package workspace

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/build"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/linqvet/linqvet/internal/base/version"
)

const goCommandLimit = 2 * time.Minute // it may have to fetch a toolchain

// askGo fills in the build context and the folders of the required modules.
func (w *Workspace) askGo(p *project, required map[string]bool) error {
	var contextErr, modulesErr error
	var both sync.WaitGroup
	both.Go(func() { p.context, contextErr = w.buildContext(p) })
	if len(required) > 0 {
		modulesErr = w.locateModules(p, slices.Sorted(maps.Keys(required)))
	}
	both.Wait()
	if err := cmp.Or(contextErr, modulesErr); err != nil {
		return err
	}
	if err := version.CheckGo("linqls", p.context.ReleaseTags[len(p.context.ReleaseTags)-1]); err != nil {
		w.observer.Warn(err.Error()) // code that uses nothing new still works
	}
	return nil
}

func (w *Workspace) buildContext(p *project) (build.Context, error) {
	const format = `{{with context}}{{.GOROOT}}
{{.GOOS}}
{{.GOARCH}}
{{.CgoEnabled}}
{{join .BuildTags " "}}
{{join .ToolTags " "}}
{{join .ReleaseTags " "}}{{end}}`
	out, err := w.goList(p, nil, "-f", format, "unsafe")
	if err != nil {
		return build.Context{}, err
	}
	lines := strings.Split(strings.TrimSpace(string(out)), "\n")
	if len(lines) != 7 {
		return build.Context{}, fmt.Errorf("go list printed %q, which is not a build context", out)
	}
	return build.Context{
		GOROOT: lines[0], GOOS: lines[1], GOARCH: lines[2], CgoEnabled: lines[3] == "true", Compiler: "gc",
		BuildTags: strings.Fields(lines[4]), ToolTags: strings.Fields(lines[5]), ReleaseTags: strings.Fields(lines[6]),
	}, nil
}

func (w *Workspace) locateModules(p *project, paths []string) error {
	// Without a proxy, the command does not wait on the network for release dates.
	out, err := w.goList(p, []string{"GOPROXY=off"}, append([]string{"-m", "-json=Path,Dir,Replace", "--"}, paths...)...)
	if err != nil {
		return err
	}
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var listed struct {
			Path, Dir string
			Replace   *struct{ Version string }
		}
		if err := decoder.Decode(&listed); err != nil {
			return fmt.Errorf("reading the output of go list: %w", err)
		}
		m := &module{path: listed.Path, dir: listed.Dir, editable: listed.Replace != nil && listed.Replace.Version == ""}
		if p.vendor != "" {
			m.dir = filepath.Join(p.vendor, m.path)
			m.editable = false
		} else if m.editable {
			_, _ = w.files.readDisk(filepath.Join(m.dir, "go.mod")) // to watch it
		}
		p.modules = append(p.modules, m)
	}
	return nil
}

func (w *Workspace) goList(p *project, env []string, args ...string) ([]byte, error) {
	ctx, cancel := context.WithTimeout(w.lifetime, goCommandLimit)
	defer cancel()
	mode := "-mod=readonly" // never edit go.mod, whatever GOFLAGS says
	if p.vendor != "" {
		mode = "-mod=vendor"
	}
	gowork := p.file
	if filepath.Base(p.file) == "go.mod" {
		gowork = "off"
	}
	cmd := exec.CommandContext(ctx, "go", append([]string{"list", "-e", mode}, args...)...)
	cmd.Dir = filepath.Dir(p.file)
	cmd.Env = append(append(cmd.Environ(), "GOWORK="+gowork), env...)
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		err = errors.New(strings.TrimSpace(string(exit.Stderr)))
	}
	return out, err
}
