module github.com/linqvet/linqvet/internal/test/conformance/corpus

go 1.26.0
