// Linqvet reports the linq queries that cannot become SQL, and prints the SQL of the others.
package main

import "github.com/linqvet/linqvet/tools/linqvet"

func main() { linqvet.Main() }
