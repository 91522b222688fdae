module github.com/linqvet/linqvet/internal/conformance/corpus

go 1.26.0
