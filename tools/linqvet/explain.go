package linqvet

import (
	"fmt"
	"os"
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
)

func explain(args []string) int {
	if len(args) == 0 || strings.HasPrefix(args[0], "-") {
		fmt.Print("Usage: linqvet explain CODE\n\n")
		for _, code := range finding.Codes() {
			title, _, _ := strings.Cut(code.Explain(), "\n")
			_, summary, _ := strings.Cut(title, ": ")
			fmt.Printf("  %-12s %s\n", code, summary)
		}
		return 0
	}
	for _, arg := range args {
		page := finding.Code(strings.Trim(arg, "[]")).Explain()
		if page == "" {
			fmt.Fprintf(os.Stderr, "linqvet: no finding has the code %q; linqvet explain lists the codes\n", arg)
			return 2
		}
		fmt.Print(page)
	}
	return 0
}
