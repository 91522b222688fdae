package gomod

import (
	"io/fs"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// abs makes a path with slashes an absolute path of this system. It keeps "".
func abs(path string) string {
	if path == "" {
		return ""
	}
	absolute, _ := filepath.Abs(filepath.FromSlash(path))
	return absolute
}

// disk reads files that exist only in memory.
func disk(files map[string]string) ReadFunc {
	return func(path string) ([]byte, error) {
		for name, content := range files {
			if abs(name) == path {
				return []byte(content), nil
			}
		}
		return nil, fs.ErrNotExist
	}
}

func check[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func checkError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}

func TestFindRoot(t *testing.T) {
	read := disk(map[string]string{"/app/go.mod": "", "/app/nested/go.mod": ""})
	for dir, want := range map[string]string{
		"/app":             "/app",
		"/app/store/deep":  "/app",
		"/app/nested/deep": "/app/nested",
		"/application":     "",
		"/":                "",
	} {
		check(t, dir, FindRoot(abs(dir), read), abs(want))
	}
	check(t, "at the top", FindRoot(abs("/store"), disk(map[string]string{"/go.mod": ""})), abs("/"))
}

func TestTheReaderSeesEveryPathThatWasTried(t *testing.T) {
	var tried []string
	FindRoot(abs("/app/store"), func(path string) ([]byte, error) {
		tried = append(tried, path)
		return disk(map[string]string{"/app/go.mod": ""})(path)
	})
	check(t, "tried", tried, []string{abs("/app/store/go.mod"), abs("/app/go.mod")})
}

func TestFindWorkFile(t *testing.T) {
	read := disk(map[string]string{"/team/go.work": ""})
	for _, c := range []struct{ setting, dir, want string }{
		{"", "/team/app", "/team/go.work"},
		{"auto", "/team/app", "/team/go.work"},
		{"", "/alone", ""},
		{"off", "/team/app", ""},
		{"go.work", "/team", ""},
		{abs("/other/ci.work"), "/team/app", "/other/ci.work"},
	} {
		t.Setenv("GOWORK", c.setting)
		check(t, "GOWORK="+c.setting+" in "+c.dir, FindWorkFile(abs(c.dir), read), abs(c.want))
	}
}

func TestReadWorkspace(t *testing.T) {
	read := disk(map[string]string{
		"/team/go.work":   "use (\n.\n./app/\n../lib\n)\nreplace a => ./a\nreplace b => example.com/b v1.0.0\n",
		"/broken/go.work": "use (\n",
	})
	got, err := ReadWorkspace(abs("/team/go.work"), read)
	check(t, "error", err, nil)
	check(t, "workspace", got, Workspace{
		Roots:        []string{abs("/team"), abs("/team/app"), abs("/lib")},
		Replacements: []Replacement{{Module: "a", Root: abs("/team/a")}},
	})

	got, err = ReadWorkspace(abs("/missing/go.work"), read)
	check(t, "error of a missing file", err, nil)
	check(t, "missing workspace", got, Workspace{})

	_, err = ReadWorkspace(abs("/broken/go.work"), read)
	checkError(t, err, "syntax error")
}

var modules = disk(map[string]string{
	"/app/go.mod":      "module app\nrequire (\na v1.0.0\nb v1.0.0\n)\nreplace a => ../a\nreplace b => example.com/b v1.0.1\n",
	"/newer/go.mod":    "module newer\nfuture directive\n",
	"/nameless/go.mod": "go 1.26\n",
})

func TestReadModule(t *testing.T) {
	for root, want := range map[string]Module{
		"/app":   {Path: "app", Requires: []string{"a", "b"}},
		"/newer": {Path: "newer"},
	} {
		got, err := ReadModule(abs(root), modules)
		check(t, "error", err, nil)
		check(t, root, got, want)
	}
	for root, want := range map[string]string{"/nameless": "has no module line", "/missing": "does not exist"} {
		_, err := ReadModule(abs(root), modules)
		checkError(t, err, want)
	}
}

func TestReadReplacements(t *testing.T) {
	got, err := ReadReplacements(abs("/app"), modules)
	check(t, "error", err, nil)
	check(t, "replacements", got, []Replacement{{Module: "a", Root: abs("/a")}})

	_, err = ReadReplacements(abs("/newer"), modules)
	checkError(t, err, "unknown directive")
}

func TestMentions(t *testing.T) {
	for modulePath, want := range map[string]bool{"example.com/b": true, "example.com/c": false} {
		got, err := Mentions(abs("/app"), modulePath, modules)
		check(t, "error", err, nil)
		check(t, modulePath, got, want)
	}
	_, err := Mentions(abs("/missing"), "a", modules)
	checkError(t, err, "does not exist")
}
