// Myls is linqls with the example extension.
package main

import (
	"github.com/linqvet/linqvet/examples/extension/teach"
	"github.com/linqvet/linqvet/tools/linqls"
)

func main() { linqls.Main(teach.Extension) }
