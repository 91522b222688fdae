module fixtures

go 1.26.0

require github.com/linqvet/linqvet v0.0.0

replace github.com/linqvet/linqvet => ../..
