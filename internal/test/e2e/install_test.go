package e2e

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var install = flag.Bool("install", false, "follow the README's installation, which takes a minute")

// TestInstall follows the README word for word, from a clone and from the archive.
func TestInstall(t *testing.T) {
	if !*install {
		t.Skip("run make test-install")
	}
	readme, err := os.ReadFile(filepath.Join(checkout, "README.md"))
	if err != nil {
		t.Fatal(err)
	}
	steps := map[string]string{}
	for _, m := range regexp.MustCompile("(?s)<!-- install: (\\S+) -->\n```\\w+\n(.*?)```").FindAllStringSubmatch(string(readme), -1) {
		steps[m[1]] = m[2]
	}
	// The clone holds the work tree as it is, so the test sees what is not committed yet.
	clone := t.TempDir()
	shell(t, checkout, nil, `git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C "$1"
		cd "$1" && git init -q -b main && git add . && git -c user.name=test -c user.email=test@example.com commit -qm test && make dist VERSION=test`, clone)

	for route, source := range map[string]string{"git": clone, "archive": filepath.Join(clone, "dist", "linqvet-test.tar.gz")} {
		t.Run(route, func(t *testing.T) {
			home := t.TempDir()
			// Other modules come from the module cache, so that nothing leaves this machine.
			env := append(goEnv(t), "HOME="+home, "GOBIN="+filepath.Join(home, "bin"), "SOURCE="+source, "GOFLAGS=-buildvcs=false -modcacherw")
			cache := strings.TrimSpace(shell(t, home, env, "go env GOMODCACHE"))
			env = append(env, "GOPROXY=file://"+filepath.ToSlash(cache)+"/cache/download", "GIT_ALLOW_PROTOCOL=file")
			t.Cleanup(func() {
				_ = os.RemoveAll(filepath.Join(cache, "github.com", "linqvet"))
				_ = os.RemoveAll(filepath.Join(cache, "cache", "download", "github.com", "linqvet"))
			})
			script := steps["start"] + steps[route] + steps["tools"] + "printf '%s' \"$1\" >main.go\n" + steps["run"] +
				`for tool in linqvet linqgen linqls; do "$GOBIN/$tool" -version; done`
			out := shell(t, home, env, script, steps["main.go"])
			for _, want := range []string{"WHERE t0.city = ?", "[{Harbour Books London}] <nil>", "\nlinqvet ", "\nlinqgen ", "\nlinqls "} {
				if !strings.Contains(out, want) {
					t.Errorf("the output lacks %q:\n%s", want, out)
				}
			}
		})
	}
}

func shell(t testing.TB, dir string, env []string, script string, args ...string) string {
	t.Helper()
	cmd := exec.Command("sh", append([]string{"-ec", script, "sh"}, args...)...)
	cmd.Dir = dir
	cmd.Env = env
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return string(out)
}
