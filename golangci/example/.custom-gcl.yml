# "golangci-lint custom" reads this file and writes ./custom-gcl.
version: v2.15.0
plugins:
  - module: github.com/linqvet/linqvet
    import: github.com/linqvet/linqvet/golangci
    path: ../.. # your checkout of linqvet
