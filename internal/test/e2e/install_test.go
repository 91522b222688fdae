package e2e

import (
	"database/sql"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var install = flag.Bool("install", false, "follow the README's quick start and installation, which takes a minute")

const mostCommands = 5

// TestInstall follows the README word for word: the quick start from this checkout, and the installation from the archive.
func TestInstall(t *testing.T) {
	if !*install {
		t.Skip("run make test-install")
	}
	blocks := map[string]string{}
	for _, m := range regexp.MustCompile("(?s)<!-- (\\w+: \\S+) -->\n```\\w+\n(.*?)```").FindAllStringSubmatch(read(t, filepath.Join(checkout, "README.md")), -1) {
		blocks[m[1]] = m[2]
	}
	commands := blocks["quick: commands"]
	if n := strings.Count(commands, "\n"); n > mostCommands || strings.ContainsAny(commands, ";&|") {
		t.Errorf("the quick start has more than %d commands:\n%s", mostCommands, commands)
	}
	t.Run("quick start", func(t *testing.T) { follow(t, blocks, checkout, commands) })

	// The archive holds the work tree as it is, so the test sees what is not committed yet.
	t.Run("installation", func(t *testing.T) {
		clone := t.TempDir()
		shell(t, checkout, nil, `git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C "$1"
			cd "$1" && git init -q -b main && git add . && git -c user.name=test -c user.email=test@example.com commit -qm test
			make dist VERSION=test && tar -xzf dist/linqvet-test.tar.gz -C dist`, clone)
		_, afterWorkspace, _ := strings.Cut(commands, "\n")
		versions := `for tool in linqvet linqgen linqls; do "$GOBIN/$tool" -version; done`
		follow(t, blocks, filepath.Join(clone, "dist", "linqvet"), blocks["install: commands"]+afterWorkspace+versions, "\nlinqvet ", "\nlinqgen ", "\nlinqls ")
	})
}

// follow runs commands in a new module that has the files of the quick start.
func follow(t *testing.T, blocks map[string]string, source, commands string, wants ...string) {
	home := t.TempDir()
	dir := t.TempDir()
	// Other modules come from the module cache, so that nothing leaves this machine.
	env := append(goEnv(t), "HOME="+home, "GOBIN="+t.TempDir(), "SOURCE="+source, "GOFLAGS=-buildvcs=false")
	cache := strings.TrimSpace(shell(t, home, env, "go env GOMODCACHE"))
	env = append(env, "GOPROXY=file://"+filepath.ToSlash(cache)+"/cache/download")

	shell(t, dir, env, "go mod init hello")
	write(t, filepath.Join(dir, "main.go"), blocks["quick: main.go"])
	db, err := sql.Open("sqlite3", filepath.Join(dir, "shop.db"))
	check(t, err)
	_, err = db.Exec(blocks["quick: shop.sql"])
	check(t, errors.Join(err, db.Close()))

	out := shell(t, dir, env, commands)
	for _, want := range append(wants, "city = ?", "[{1 Harbour Books London}] <nil>") {
		if !strings.Contains(out, want) {
			t.Errorf("the output lacks %q:\n%s", want, out)
		}
	}
	if _, err := os.Stat(filepath.Join(home, ".gitconfig")); err == nil {
		t.Error("the user's configuration of Git was changed")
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
