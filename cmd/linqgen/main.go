// Linqgen writes the Go that runs the SQL of a package's query functions.
package main

import "github.com/linqvet/linqvet/tools/linqgen"

func main() { linqgen.Main() }
