// Mygen is linqgen with the example extension.
package main

import (
	"github.com/linqvet/linqvet/examples/extension/teach"
	"github.com/linqvet/linqvet/tools/linqgen"
)

func main() { linqgen.Main(teach.Extension) }
