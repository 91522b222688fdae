package e2e

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"go.lsp.dev/protocol"

	"github.com/linqvet/linqvet/internal/app/server/lsptest"
)

// hover is "hover SERVER FILE TEXT": it prints what the server shows where TEXT starts.
func hover(ts *testscript.TestScript, _ bool, args []string) {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	defer cancel()
	cmd := exec.Command(args[0])
	cmd.Env = os.Environ()
	for _, name := range []string{"PATH", "GOROOT", "GOTOOLCHAIN", "GOPROXY", "GOSUMDB"} {
		cmd.Env = append(cmd.Env, name+"="+ts.Getenv(name))
	}
	client, err := lsptest.Start(cmd)
	ts.Check(err)
	defer func() { ts.Check(client.Quit(ctx)) }()
	_, err = client.Initialize(ctx, ts.MkAbs("."), "{}", "{}")
	ts.Check(err)

	source := ts.ReadFile(args[1])
	ts.Check(client.Open(ts.MkAbs(args[1]), source))
	before, _, _ := strings.Cut(source, args[2])
	at := protocol.Position{Line: uint32(strings.Count(before, "\n")), Character: uint32(len(before) - strings.LastIndex(before, "\n") - 1)}
	text, _, err := client.Hover(ctx, ts.MkAbs(args[1]), at)
	ts.Check(err)
	_, err = fmt.Fprintln(ts.Stdout(), text)
	ts.Check(err)
}
