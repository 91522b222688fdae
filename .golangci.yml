version: "2"
run:
  tests: true
linters:
  default: standard
  enable:
    - errorlint
    - misspell
    - rowserrcheck
    - unconvert
  settings:
    misspell:
      ignore-rules:
        - doub # SQLite's rule for the affinity of DOUBLE
        - qurey # the examples of a misspelt directive
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
