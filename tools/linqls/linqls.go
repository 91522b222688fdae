// Package linqls is the linqls command, for programs that build it with
// extensions of their own.
package linqls

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/linqvet/linqvet/internal/app/server"
	"github.com/linqvet/linqvet/internal/base/version"
	"github.com/linqvet/linqvet/translate"
)

const usage = `linqls is a language server that shows the SQL of linq queries on hover, and
linqvet's findings as you type. An editor starts it beside gopls, and speaks
LSP to it on standard input and output. It needs the go command on PATH.

Usage:
  linqls            serve an editor
  linqls -version   print the version

Settings come from the editor, as initialization options or as the
configuration section "linqls":
  dialect     the SQL that hovers show: sqlite, postgres or mysql
              (default: the first that the schema declares)
  dsn         a live database to check against (default: $LINQVET_DSN)
  buildTags   a list of build tags, beside those in $GOFLAGS
  strict      also report what linqvet reports only when strict
  scans       report filters and joins that scan a whole table

docs/editors.md in the source sets up VS Code, Neovim, Helix and Emacs.
To see the SQL without an editor, run: linqvet sql ./...
`

// Main runs the command with the given extensions, and exits.
func Main(extensions ...translate.Extension) {
	stdout := os.Stdout
	os.Stdout = os.Stderr // an extension's print must not land in the protocol
	os.Exit(run(os.Args[1:], stdout, extensions))
}

func run(args []string, stdout io.Writer, extensions []translate.Extension) (status int) {
	flags := flag.NewFlagSet("linqls", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	showVersion := flags.Bool("version", false, "")
	flags.Bool("stdio", true, "") // some editors always pass it
	err := flags.Parse(args)
	if err == nil && flags.NArg() > 0 {
		err = fmt.Errorf("unexpected argument %q", flags.Arg(0))
	}
	switch {
	case errors.Is(err, flag.ErrHelp):
		_, err = io.WriteString(stdout, usage)
	case err != nil:
		fmt.Fprintf(os.Stderr, "linqls: %v\nRun linqls -h for help.\n", err)
		return 2
	case *showVersion:
		_, err = fmt.Fprintln(stdout, "linqls", version.String())
	default:
		if isTerminal(os.Stdin) {
			fmt.Fprintln(os.Stderr, "linqls: waiting for an editor to speak LSP on standard input; run linqls -h for help")
		}
		err = server.Serve(context.Background(), os.Stdin, stdout, os.Stderr, extensions...)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "linqls:", err)
		return 1
	}
	return 0
}

func isTerminal(f *os.File) bool {
	info, err := f.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}
