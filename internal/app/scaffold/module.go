package scaffold

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/linqvet/linqvet/internal/base/gomod"
)

// A module is the one that the new code goes into.
type module struct{ root, path string }

func findModule(dir string) (module, error) {
	root := gomod.FindRoot(dir, os.ReadFile)
	if root == "" {
		return module{}, fmt.Errorf("there is no go.mod in %s or above it; run go mod init first", dir)
	}
	declared, err := gomod.ReadModule(root, os.ReadFile)
	return module{root: root, path: declared.Path}, err
}

// importPath returns that of the package in dir.
func (m module) importPath(dir string) string {
	return m.path + filepath.ToSlash(strings.TrimPrefix(dir, m.root))
}

func (m module) goCommand(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Dir = m.root
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil && stderr.Len() > 0 {
		err = errors.New(strings.Join(strings.Fields(stderr.String()), " "))
	}
	return string(out), err
}

// require makes sure that the module can import a package, and reports whether that took a change to go.mod.
func (m module) require(path string) (isAdded bool, err error) {
	if _, err = m.goCommand("list", path); err == nil {
		return false, nil
	}
	if _, statErr := os.Stat(filepath.Join(m.root, "vendor", "modules.txt")); statErr == nil {
		return false, errors.New("the vendor folder lacks it")
	}
	// This takes the version that other modules ask for already. It does not work under a go.work.
	if _, err = m.goCommand("list", "-mod=mod", path); err != nil {
		_, err = m.goCommand("get", path)
	}
	return err == nil, err
}

// hasGenerator reports whether "go tool linqgen" works in the module.
func (m module) hasGenerator() bool {
	tools, _ := m.goCommand("list", "-e", "-find", "tool") // if it fails, there is none
	return strings.Contains(tools, "/linqgen\n")
}
