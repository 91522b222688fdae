version: "2"

linters:
  enable:
    - linqvet
  settings:
    custom:
      linqvet:
        type: module
        description: Checks that queries can become SQL, and that they match the schema.
        settings:
          untranslatable:
            strict: false
          sqlpreview:
            show: false
          schemacheck:
            scans: true
            timeout: 10s
          stalegen: true

issues:
  # By default golangci-lint hides findings that go vet would show.
  max-issues-per-linter: 0
  max-same-issues: 0
  uniq-by-line: false
