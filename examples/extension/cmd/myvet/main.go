// Myvet is linqvet with the example extension.
package main

import (
	"github.com/linqvet/linqvet/examples/extension/teach"
	"github.com/linqvet/linqvet/tools/linqvet"
)

func main() { linqvet.Main(teach.Extension) }
