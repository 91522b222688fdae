// Linqls is a language server that shows the SQL of linq queries as you type.
// Run linqls -h for its settings.
package main

import "github.com/linqvet/linqvet/tools/linqls"

func main() { linqls.Main() }
