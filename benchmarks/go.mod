module github.com/linqvet/linqvet/benchmarks

go 1.26.0

require (
	github.com/linqvet/linqvet v0.0.0
	go.lsp.dev/protocol v1.0.1
)

require (
	github.com/go-json-experiment/json v0.0.0-20260623181947-01eb4420fa68 // indirect
	go.lsp.dev/jsonrpc2 v1.0.1 // indirect
	go.lsp.dev/uri v1.0.1 // indirect
)

replace github.com/linqvet/linqvet => ..
