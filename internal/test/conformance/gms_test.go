package conformance

import (
	"bufio"
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
)

const disagreementsFile = "testdata/gms/disagreements.txt"

var (
	endedCase = regexp.MustCompile(`(?m)^ +--- (PASS|FAIL): TestCases/(\w+)`)
	// The line after a call has the outcome. An error's own words follow its number.
	firstOutcome = regexp.MustCompile(`(?m)^=== RUN +TestCases/(\w+)\n.*\n +(?:.*Error \d+ \(\w+\): (.{0,70}))?`)
)

// TestSecondOpinion runs the corpus on go-mysql-server, which means to be MySQL 8 and shares no code with MariaDB.
// It has faults of its own, so the test fails only if other cases disagree than those that are recorded.
func TestSecondOpinion(t *testing.T) {
	if *gms == "" {
		t.Skip("it needs -gms")
	}
	server := exec.CommandContext(t.Context(), *gms)
	input := must(server.StdinPipe())(t)
	output := must(server.StdoutPipe())(t)
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() {
		_ = input.Close() // that ends it
		_ = server.Wait()
	}()
	address := strings.TrimSpace(must(bufio.NewReader(output).ReadString('\n'))(t))

	m := newModule(t, corpusFiles()...)
	m.build(t)
	cmd := m.command(filepath.Join(m.dir, "corpus.test"), "-target", oracle.SecondOpinion.Name, "-brief", "-test.v", "-test.run", "^TestCases$/"+*only)
	cmd.Env = append(cmd.Env, "LINQ_MYSQL_DSN=root@tcp("+address+")/")
	out, _ := cmd.CombinedOutput() // some cases fail
	m.write(t, "gms.log", string(out))

	reasons := map[string]string{}
	for _, match := range firstOutcome.FindAllStringSubmatch(string(out), -1) {
		reasons[match[1]] = strings.TrimSuffix(match[2], `"`)
	}
	cases := endedCase.FindAllStringSubmatch(string(out), -1)
	disagreeing := map[string]bool{}
	for _, match := range cases {
		if match[1] == "FAIL" {
			disagreeing[match[2]] = true
		}
	}
	if len(disagreeing) == len(cases) {
		t.Fatalf("no case passes:\n%.4000s", out)
	}
	t.Logf("%d of %d cases agree", len(cases)-len(disagreeing), len(cases))
	if *update {
		var text strings.Builder
		for _, name := range slices.Sorted(maps.Keys(disagreeing)) {
			fmt.Fprintln(&text, strings.TrimSpace(name+" "+reasons[name]))
		}
		write(t, disagreementsFile, text.String())
	}
	for line := range strings.Lines(read(t, disagreementsFile)) {
		delete(disagreeing, strings.Fields(line)[0])
	}
	for _, name := range slices.Sorted(maps.Keys(disagreeing)) {
		t.Errorf("%s disagrees: %s; -keep saves the output as gms.log", name, reasons[name])
	}
}
